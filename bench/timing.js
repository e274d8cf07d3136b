export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** Each action's median in ms. They take turns, so that a busy moment weighs on all alike. */
export async function medians(actions, rounds, warmUp) {
  const times = actions.map(() => []);
  for (let round = -warmUp; round < rounds; round++) {
    for (const [index, action] of actions.entries()) {
      const start = performance.now();
      await action();
      if (round >= 0) times[index].push(performance.now() - start);
    }
  }
  return times.map(median);
}
