import { Should, Then, When } from "../step.js";

const KIM = "kim@example.test";

export const email = {
  receivesEmail: Should(
    "{string} should receive an email",
    { sample: [KIM], note: "Waits for it. Addresses go by the envelope, in any letter case." },
    ({ session }, to) => session.assertEmail(to),
  ),
  receivesSubject: Should(
    "{string} should receive an email with the subject {string}",
    { sample: [KIM, "Welcome"], note: "The whole subject, or a part of it with `...` at either end." },
    ({ session }, to, subject) => session.assertEmail(to, { subject }),
  ),
  receivesCount: Should(
    "{string} should receive {int} email(s)",
    { sample: [KIM, 2], note: "Exactly so many." },
    ({ session }, to, count) => session.assertEmail(to, { count }),
  ),
  receivesNoEmail: Then(
    "{string} should receive no email",
    { sample: [KIM], note: "Judged after a pause in which it could have come." },
    ({ session }, to) => session.not.assertEmail(to),
  ),
  openEmail: When(
    "I open the email to {string}",
    { sample: [KIM], note: "The newest, once there is one. It becomes the current page." },
    async ({ runner, session }, to) => {
      await session.openEmail(to);
      runner.attachOpenedEmail();
    },
  ),
  openEmailWithSubject: When(
    "I open the email to {string} with the subject {string}",
    { sample: [KIM, "Welcome"] },
    async ({ runner, session }, to, subject) => {
      await session.openEmail(to, { subject });
      runner.attachOpenedEmail();
    },
  ),
  followEmailLink: When(
    "I follow the link in the email",
    { sample: [], note: "Its one link to the app." },
    ({ session }) => session.followEmailLink(),
  ),
  emailIsFrom: Should(
    "the email should be from {string}",
    { sample: ["app@example.test"], note: "The address, the name, or `Name <address>`." },
    ({ session }, sender) => session.assertSender(sender),
  ),
  hasAttachment: Should(
    "the email should have the attachment {string}",
    { sample: ["bill.csv"] },
    ({ session }, filename) => session.assertAttachment(filename),
  ),
  openAttachment: When(
    "I open the attachment {string}",
    { sample: ["bill.csv"], note: "As a download." },
    ({ session }, filename) => session.openAttachment(filename),
  ),
};
