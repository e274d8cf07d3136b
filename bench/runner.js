// Times journeys of one kind. In one process, the package and the floor would spoil each other's compiled parse5.
import * as journeys from "./journeys.js";

const [name, url] = process.argv.slice(2);

process.on("message", async (count) => {
  const times = [];
  while (times.length < count) {
    const start = performance.now();
    await journeys[name](url);
    times.push(performance.now() - start);
  }
  process.send(times);
});
