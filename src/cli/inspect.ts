import { HtmlDriverError } from "../common/errors.js";
import { describePage, explained, secretHider } from "../driver/explain.js";
import { pageAsGherkin } from "../report/gherkin.js";
import { printable } from "../common/message.js";
import { Session } from "../api/session.js";

export async function inspect(url: string | undefined): Promise<string> {
  if (!url || !/^https?:\/\//i.test(url)) {
    throw new HtmlDriverError(
      "usage",
      "inspect needs a full URL, as in: cucumber-htmldriver inspect http://localhost:3000/login",
    );
  }
  const session = new Session();
  const { visitor } = session;
  try {
    await session.visit(url);
    const heading = printable(secretHider(visitor)(describePage(visitor.page)));
    return `  # ${heading}\n\n${explained(visitor, () => pageAsGherkin(visitor))}`;
  } finally {
    await session.close();
  }
}
