import { createHash } from "node:crypto";
import { Router } from "express";
import { confirmationForm } from "./confirmation.js";
import { field, html, tokenField } from "./html.js";

// Enough for a demo.
const digest = (password) => createHash("sha256").update(password).digest("hex");

export function accountRoutes() {
  const router = Router();

  router.get("/sign-up", (request, response) => response.page("Create your account", signUpForm(request, {}, [])));
  router.post("/sign-up", (request, response) => {
    const { name, email, password } = request.body.member;
    const problems = [
      !name && "Tell us your name.",
      request.members.has(email) && "That email address is taken.",
      password.length < 8 && "Choose a password of 8 characters or more.",
      !request.body.rules && "Accept the club rules.",
    ].filter(Boolean);
    if (problems.length)
      return response.status(422).page("Create your account", signUpForm(request, { name, email }, problems));
    request.members.set(email, { name, password: digest(password), books: [] });
    request.session.email = email;
    response.done(`Welcome, ${name}!`, "/books");
  });

  router.get("/sign-in", (request, response) => response.page("Sign in", signInForm(request)));
  router.post("/sign-in", (request, response) => {
    const { email, password } = request.body;
    const member = request.members.get(email);
    if (member?.password !== digest(password)) return response.done("Wrong email or password.", "/sign-in");
    request.session.email = email;
    response.done(`Welcome back, ${member.name}!`, "/books");
  });
  router.post("/sign-out", (request, response) => request.session.destroy(() => response.redirect(303, "/")));

  router.get("/profile", (request, response) => response.page("Your profile", profileForm(request, request.member)));
  router.post("/profile", (request, response) => {
    const { name, about, born, newsletter } = request.body;
    Object.assign(request.member, { name, about, born, newsletter });
    if (request.file) request.member.photo = { originalname: request.file.originalname, size: request.file.size };
    response.done("Your profile was saved.", "/profile");
  });

  return router;
}

function signUpForm(request, { name, email }, problems) {
  return html`<ul class="problems">
      ${problems.map((problem) => html`<li>${problem}</li>`)}
    </ul>
    <form id="signup" method="post">
      ${tokenField(request)} ${field("Name", "member[name]", name)} ${field("Email", "member[email]", email, "email")}
      ${field("Password", "member[password]", "", "password")}
      <p>
        <label><input type="checkbox" name="rules" /> I accept the club rules</label>
      </p>
      <p class="reminder">Members must accept the rules.</p>
      <button>Create account</button>
    </form>`;
}

function signInForm(request) {
  return html`<form id="login" method="post">
    ${tokenField(request)} ${field("Email", "email", "", "email")} ${field("Password", "password", "", "password")}
    <button>Sign in</button>
  </form>`;
}

function profileForm(request, { name, about, born = {}, newsletter, photo }) {
  return html`${photo && html`<p>Your photo: ${photo.originalname}, ${photo.size} bytes</p>`}
    <form method="post" enctype="multipart/form-data">
      ${tokenField(request)} ${field("Name", "name", name)}
      <p>
        <label>About me <textarea name="about">${about}</textarea></label>
      </p>
      <fieldset>
        <legend>Date of birth</legend>
        ${field("Day", "born[day]", born.day)} ${field("Month", "born[month]", born.month)}
        ${field("Year", "born[year]", born.year)}
      </fieldset>
      <p>
        <label><input type="checkbox" name="newsletter" ${newsletter && "checked"} /> Newsletter</label>
      </p>
      ${field("Photo", "photo", "", "file")}
      <button>Save</button>
    </form>
    ${confirmationForm(request)}`;
}
