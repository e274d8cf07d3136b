// Times journeys of one kind. In one process, the package and the floor would spoil each other's compiled code.
const [name, url] = process.argv.slice(2);
const FILES = { atTheFloor: "./floor.js", htmxWithPackage: "./htmx-journeys.js" };
const journey = (await import(FILES[name] ?? "./journeys.js"))[name];

process.on("message", async (count) => {
  const times = [];
  while (times.length < count) {
    const start = performance.now();
    await journey(url);
    times.push(performance.now() - start);
  }
  process.send(times);
});
