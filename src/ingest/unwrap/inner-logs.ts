import type { Reading } from "../split/input.ts";
import type { Splitter } from "../split/splitter.ts";
import type { Place } from "./unwrap.ts";

const MAX_ORIGINS = 64;

/** The logs inside a log's strings, one for each origin, each holding the pieces that wait to be joined. */
export class InnerLogs {
  private readonly splitters = new Map<string, Splitter>();
  private readonly busy = new Set<Splitter>();
  private readonly create: () => Splitter;

  constructor(create: () => Splitter) {
    this.create = create;
  }

  get isIdle(): boolean {
    return this.busy.size === 0;
  }

  /** Whether a record of this origin waits for its next piece. */
  isWaiting(origin: string): boolean {
    return this.splitters.get(origin)?.isIdle === false;
  }

  *write(text: Buffer, place: Place, endsRecord: boolean): Reading {
    const splitter = this.splitters.get(place.origin) ?? (yield* this.open(place.origin));
    yield* splitter.write(text, place);
    if (endsRecord && !splitter.isIdle) yield* splitter.endRecord();
    if (splitter.isIdle) this.busy.delete(splitter);
    else this.busy.add(splitter);
  }

  *end(): Reading {
    for (const splitter of this.busy) yield* splitter.end();
    this.busy.clear();
  }

  private *open(origin: string): Reading<Splitter> {
    if (this.splitters.size === MAX_ORIGINS) yield* this.forgetOne();
    const splitter = this.create();
    this.splitters.set(origin, splitter);
    return splitter;
  }

  private *forgetOne(): Reading {
    for (const [origin, splitter] of this.splitters) {
      if (!splitter.isIdle && this.busy.size < MAX_ORIGINS) continue;
      this.splitters.delete(origin);
      this.busy.delete(splitter);
      return yield* splitter.end();
    }
  }
}
