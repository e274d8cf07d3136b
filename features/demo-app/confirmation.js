// Confirms a member's address by email, through whatever SMTP server is at MAIL_PORT.
import { randomUUID } from "node:crypto";
import { Router } from "express";
import { html, tokenField } from "./html.js";

export function confirmationRoutes() {
  const router = Router();

  router.post("/profile/confirmation", async (request, response) => {
    const { member, session, protocol, host } = request;
    member.confirmation = randomUUID();
    const { createTransport } = await import("nodemailer");
    await createTransport({ host: "127.0.0.1", port: Number(process.env.MAIL_PORT) }).sendMail({
      from: "The Book Club <club@example.com>",
      to: session.email,
      subject: "Confirm your address",
      text: `Hello ${member.name},\n\nPlease open ${protocol}://${host}/confirm/${member.confirmation}.`,
    });
    response.done("We have sent you an email.", "/profile");
  });
  router.get("/confirm/:token", ({ members, params }, response) => {
    const member = [...members.values()].find(({ confirmation }) => confirmation === params.token);
    if (member) Object.assign(member, { confirmation: undefined, isConfirmed: true });
    response.done(member ? "Your address is confirmed." : "That link has been used.", "/");
  });

  return router;
}

export function confirmationForm(request) {
  if (request.member.isConfirmed) return "";
  return html`<form method="post" action="/profile/confirmation">
    ${tokenField(request)}<button>Confirm my address</button>
  </form>`;
}
