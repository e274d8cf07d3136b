const demo = {
  import: ["features/support/*.js"],
  format: ["pretty", "html:reports/cucumber.html"],
  parallel: 2,
  worldParameters: {
    app: "features/demo-app/app.js",
    freshData: { MEMBERS_FILE: "features/demo-app/members.json" },
    pages: { "the sign-up page": "/sign-up", "my profile": "/profile", "my reading list": "/books" },
    regions: { "the menu": "nav", "the notice": "[role=status]" },
    strictSteps: 2,
    styleSheets: true,
    catchMail: { port: "auto" },
    hypermedia: "htmx4",
    realBrowser: true,
    stepTrace: "failed",
  },
};

/** Needs no browser. */
export default { ...demo, tags: "not @javascript" };

/** With the scenarios that need one. */
export const browser = demo;

/** The built-in steps alone, for other apps' features. */
export const bare = { import: ["dist/register.js"] };
