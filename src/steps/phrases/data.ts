import { Given, Should } from "../step.js";

const BOOKS = [
  ["title", "year"],
  ["Dune", "1965"],
];

export const data = {
  insertRows: Given(
    "the database has these {string}:",
    {
      sample: ["books", BOOKS],
      note: "Adds rows to a table in `freshData`. The first row names the columns. `<null>` is NULL.",
    },
    ({ session }, table, rows) => session.insertRows(table, rows),
  ),
  databaseHasRows: Should(
    "the database should have these {string}:",
    { sample: ["books", BOOKS], note: "Each row is there. Under `should not`, none of them." },
    ({ session }, table, rows) => session.assertDatabaseRows(table, rows),
  ),
  databaseHasCount: Should(
    "the database should have {int} {string}",
    { sample: [3, "books"] },
    ({ session }, count, table) => session.assertDatabaseCount(table, count),
  ),
};
