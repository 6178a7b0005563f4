import { setTimeout as sleep } from "node:timers/promises";
import { generateLogs } from "../../seeds/generate.ts";
import { inBatches } from "../logs.ts";
import { ask } from "../questions/ask.ts";
import { type Question, TWENTY } from "../questions/sets.ts";
import { type Domain, drawVariables } from "../questions/variables.ts";

export const CLIENTS = 32;
export const RECORDS_A_SECOND = 2000;
export const BATCH = 100;
export const INGEST = `POST /ingest, ${BATCH} records`;
const PAUSE_AFTER_FAILURE_MS = 250;
const MAX_ATTEMPTS = 240;

/** One request, with its times from `performance.now()`. */
export interface Attempt {
  name: string;
  start: number;
  end: number;
  error?: string;
}

/** The clients and the sender of one run, and every request that they make. */
export class Traffic {
  readonly attempts: Attempt[] = [];
  acknowledged = 0;
  readonly #url: string;
  readonly #domain: Domain;
  readonly #seconds: number;
  readonly start = performance.now();

  constructor(url: string, domain: Domain, seconds: number) {
    this.#url = url;
    this.#domain = domain;
    this.#seconds = seconds;
  }

  async run(): Promise<void> {
    await Promise.all([this.#send(), ...Array.from({ length: CLIENTS }, (_, client) => this.#keepAsking(client))]);
  }

  /** Each client goes round the questions, asking the next as soon as it has an answer. */
  async #keepAsking(client: number): Promise<void> {
    for (let turn = 0; performance.now() - this.start < this.#seconds * 1000; turn++) {
      const question = TWENTY[(client + turn) % TWENTY.length] as Question;
      const variables = drawVariables(this.#domain, question, turn * CLIENTS + client);
      await this.#attempt(question.name, () => ask(this.#url, question.source, variables));
    }
  }

  /** Batches are sent at fixed times, however slow the replies are. They land in the last day that the questions cover. */
  async #send(): Promise<void> {
    const lines = generateLogs({
      count: this.#seconds * RECORDS_A_SECOND,
      seed: 2,
      days: 1,
      end: new Date(this.#domain.last),
    });
    const deliveries: Promise<void>[] = [];
    for (const body of inBatches(lines, BATCH)) {
      const due = this.start + (deliveries.length * BATCH * 1000) / RECORDS_A_SECOND;
      await sleep(Math.max(0, due - performance.now()));
      deliveries.push(this.#deliver(body));
    }
    await Promise.all(deliveries);
  }

  /** Sends the body again until it is acknowledged, as a shipper does. */
  async #deliver(body: string): Promise<void> {
    const post = async (): Promise<void> => {
      const response = await fetch(new URL("/ingest", this.#url), { method: "POST", body });
      const reply = await response.text();
      if (!response.ok) throw new Error(`HTTP ${response.status}: ${reply}`);
      this.acknowledged += BATCH;
    };
    for (let tries = 0; tries < MAX_ATTEMPTS; tries++) if (await this.#attempt(INGEST, post)) return;
  }

  async #attempt(name: string, request: () => Promise<unknown>): Promise<boolean> {
    const start = performance.now();
    const error = await request().then(
      () => undefined,
      (failure: Error) => failure.message,
    );
    this.attempts.push({ name, start, end: performance.now(), error });
    if (error) await sleep(PAUSE_AFTER_FAILURE_MS);
    return !error;
  }
}
