// Lets Cucumber load the support files after this one as TypeScript, in ESM and CommonJS projects alike.
import { register as registerForRequire } from "tsx/cjs/api";
import { register as registerForImport } from "tsx/esm/api";

registerForImport();
registerForRequire();
