import type { Splitter } from "./splitter.ts";

const MAX_ORIGINS = 64;

/** The logs inside a log's strings, one for each origin, each holding the pieces that wait to be joined. */
export class InnerLogs {
  private readonly splitters = new Map<string, Splitter>();
  private readonly create: () => Splitter;

  constructor(create: () => Splitter) {
    this.create = create;
  }

  get isIdle(): boolean {
    return [...this.splitters.values()].every((splitter) => splitter.isIdle);
  }

  of(origin: string): Splitter {
    const known = this.splitters.get(origin);
    if (known) return known;
    if (this.splitters.size === MAX_ORIGINS) this.forgetOne();
    const created = this.create();
    this.splitters.set(origin, created);
    return created;
  }

  end(): void {
    for (const splitter of this.splitters.values()) splitter.end();
  }

  private forgetOne(): void {
    const entries = [...this.splitters];
    const [origin, splitter] = entries.find(([, each]) => each.isIdle) ?? (entries[0] as [string, Splitter]);
    splitter.end();
    this.splitters.delete(origin);
  }
}
