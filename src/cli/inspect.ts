import { HtmlDriverError } from "../common/errors.js";
import { describePage, secretHider } from "../visit/view.js";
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
  try {
    await session.visit(url);
    const heading = session.slot.read((view) => printable(secretHider(view)(describePage(view.page))));
    return `  # ${heading}\n\n${session.slot.read(pageAsGherkin)}`;
  } finally {
    await session.close();
  }
}
