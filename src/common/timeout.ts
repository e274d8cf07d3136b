/** The signal that the work gets aborts with `tooSlow` after so many ms, or as soon as `outer` does. */
export async function withTimeout<T>(
  { ms, tooSlow, outer }: { ms: number; tooSlow: () => Error; outer?: AbortSignal },
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(tooSlow()), ms);
  const abort = (): void => controller.abort(outer?.reason);
  outer?.addEventListener("abort", abort);
  try {
    return await work(controller.signal);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", abort);
  }
}
