import { attachOpenedEmail } from "../../cucumber/attachments.js";
import { Then, When } from "../step.js";

const KIM = "kim@example.test";

export const email = {
  receivesEmail: Then(
    "{string} should receive an email",
    { sample: [KIM], note: "Waits for it. Addresses go by the envelope, in any letter case." },
    ({ session }, to) => session.assertEmail(to),
  ),
  receivesEmailNegated: Then("{string} should not receive an email", { sample: [KIM] }, ({ session }, to) =>
    session.not.assertEmail(to),
  ),
  receivesSubject: Then(
    "{string} should receive an email with the subject {string}",
    { sample: [KIM, "Welcome"], note: "The whole subject." },
    ({ session }, to, subject) => session.assertEmail(to, { subject }),
  ),
  receivesSubjectNegated: Then(
    "{string} should not receive an email with the subject {string}",
    { sample: [KIM, "Welcome"] },
    ({ session }, to, subject) => session.not.assertEmail(to, { subject }),
  ),
  receivesCount: Then(
    "{string} should receive {int} email(s)",
    { sample: [KIM, 2], note: "Exactly so many." },
    ({ session }, to, count) => session.assertEmail(to, { count }),
  ),
  receivesCountNegated: Then(
    "{string} should not receive {int} email(s)",
    { sample: [KIM, 2] },
    ({ session }, to, count) => session.not.assertEmail(to, { count }),
  ),
  receivesNoEmail: Then(
    "{string} should receive no email",
    { sample: [KIM], note: "Judged after a pause in which it could have come." },
    ({ session }, to) => session.not.assertEmail(to),
  ),
  openEmail: When(
    "I open the email to {string}",
    { sample: [KIM], note: "The newest, once there is one. It becomes the current page." },
    async ({ world, session }, to) => {
      await session.openEmail(to);
      attachOpenedEmail(world);
    },
  ),
  openEmailWithSubject: When(
    "I open the email to {string} with the subject {string}",
    { sample: [KIM, "Welcome"] },
    async ({ world, session }, to, subject) => {
      await session.openEmail(to, { subject });
      attachOpenedEmail(world);
    },
  ),
  followEmailLink: When(
    "I follow the link in the email",
    { sample: [], note: "Its one link to the app." },
    ({ session }) => session.followEmailLink(),
  ),
  emailIsFrom: Then(
    "the email should be from {string}",
    { sample: ["app@example.test"], note: "The address, the name, or `Name <address>`." },
    ({ session }, sender) => session.assertSender(sender),
  ),
  emailIsFromNegated: Then(
    "the email should not be from {string}",
    { sample: ["app@example.test"] },
    ({ session }, sender) => session.not.assertSender(sender),
  ),
  hasAttachment: Then(
    "the email should have the attachment {string}",
    { sample: ["bill.csv"] },
    ({ session }, filename) => session.assertAttachment(filename),
  ),
  hasAttachmentNegated: Then(
    "the email should not have the attachment {string}",
    { sample: ["bill.csv"] },
    ({ session }, filename) => session.not.assertAttachment(filename),
  ),
  openAttachment: When(
    "I open the attachment {string}",
    { sample: ["bill.csv"], note: "As a download." },
    ({ session }, filename) => session.openAttachment(filename),
  ),
};
