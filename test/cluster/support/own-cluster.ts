import { addWorker, formCluster } from "../../support/database.ts";
import { Node } from "./node.ts";

const SETTINGS = {
  shared_preload_libraries: "citus",
  max_locks_per_transaction: 1024,
  "citus.local_hostname": "127.0.0.1",
  "citus.shard_count": 6,
  "citus.recover_2pc_interval": -1, // the tests choose when
};

/** A coordinator and two workers that a test may break. */
export class OwnCluster {
  readonly nodes: Node[] = [];

  async start(): Promise<void> {
    const [coordinator, ...workers] = [await this.#newNode(), await this.#newNode(), await this.#newNode()];
    await formCluster(coordinator, workers);
  }

  get url(): string {
    return this.nodes[0].url;
  }

  async addWorker(): Promise<void> {
    await addWorker(this.url, await this.#newNode());
  }

  async remove(): Promise<void> {
    for (const node of this.nodes) await node.remove();
  }

  async #newNode(): Promise<string> {
    const node = await Node.create(SETTINGS);
    this.nodes.push(node);
    return node.url;
  }
}
