import type { Session } from "../../api/session.js";
import { outcomeOf } from "../../common/errors.js";
import { fold } from "../../common/text.js";
import type { Language } from "./language.js";

/** For a name as a language writes it: "la page de connexion" finds the key "connexion". */
export function addressOf(session: Session, { beforePageName, homePage }: Language, name: string): string {
  const written = fold(name);
  const bare = written.slice(beforePageName.find((word) => written.startsWith(word))?.length).replace(/^"(.*)"$/, "$1");
  const names = [name, bare, ...(homePage.includes(bare.toLowerCase()) ? ["home"] : [])];
  const addresses = names.map((each) => outcomeOf(() => session.pageCalled(each)));
  return addresses.find((address) => typeof address === "string") ?? session.pageCalled(bare);
}
