import { readFileSync, writeFileSync } from "node:fs";

/** Keeps the members by address: in a JSON file if it is given one, and else in memory. */
export function openMembers(file) {
  const inMemory = new Map();
  if (!file) return { load: () => inMemory, save() {} };
  return {
    load: () => new Map(Object.entries(JSON.parse(readFileSync(file, "utf8")))),
    save: (members) => writeFileSync(file, JSON.stringify(Object.fromEntries(members))),
  };
}
