import type { Requests, RunResult } from "./protocol";

export const pageSize = 20;
/** The answers that come quickly are shown after this long, while the search goes on. */
const glanceMs = 400;
const growth = 5;

type Bounds = Pick<Requests["relata/run"][0], "limit" | "atMost" | "timeoutMs">;
export type Run = (bounds: Bounds) => Promise<RunResult>;

/**
 * The answers of one query, found a page at a time. The server keeps no search between requests,
 * so each asks again from the start, for more answers or with more time.
 */
export class AnswerSearch {
  result?: RunResult;
  /** The time that the answers so far may have taken. A shorter search would add nothing. */
  private spentMs = 0;

  /** `patienceMs` is the longest single search. `onProgress` is told of answers before the end. */
  constructor(
    private patienceMs: number,
    private readonly onProgress: () => void,
  ) {}

  get mayFindMore(): boolean {
    return this.result?.outcome === "limit" || this.result?.outcome === "budget";
  }

  /** The first page, or as many as the query's own count. */
  async begin(run: Run): Promise<void> {
    await this.search(run, { atMost: pageSize });
  }

  /** Fills the first page that is short. After a search that ran out of time, finds one more. */
  async extend(run: Run, leastPatienceMs: number): Promise<void> {
    const known = this.result?.answers.length ?? 0;
    const isSlow = this.result?.outcome === "budget";
    this.patienceMs = Math.max(leastPatienceMs, this.patienceMs * (isSlow ? 2 : 1));
    if (isSlow) this.keep(await run({ limit: known + 1, timeoutMs: this.patienceMs }));
    else await this.search(run, { limit: known - (known % pageSize) + pageSize });
  }

  private async search(run: Run, bounds: Bounds): Promise<void> {
    for (let slice = Math.max(glanceMs, this.spentMs); ; slice *= growth) {
      const timeoutMs = Math.min(slice, this.patienceMs);
      this.keep(await run({ ...bounds, timeoutMs }));
      this.spentMs = timeoutMs;
      if (this.result?.outcome !== "budget" || timeoutMs === this.patienceMs) return;
      this.onProgress();
    }
  }

  /** A search that had less of the processor may not get as far as the last one. */
  private keep(found: RunResult): void {
    const known = this.result;
    const fellShort =
      known && found.outcome === "budget" && found.answers.length < known.answers.length;
    this.result = fellShort ? { ...known, outcome: "budget", detail: found.detail } : found;
  }
}
