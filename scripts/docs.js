// Writes the parts of the manual that are made from the source: npm run docs
import fs from "node:fs";
import { API_REFERENCES } from "./api-reference.js";
import { REFERENCES } from "./step-reference.js";

for (const [file, text] of Object.entries({ ...REFERENCES, ...API_REFERENCES })) fs.writeFileSync(file, text);
