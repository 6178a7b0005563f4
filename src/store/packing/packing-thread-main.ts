// A worker thread that answers each list of records with its PackedBatch and its memory, in order. See packing-threads.ts.
import { parentPort, workerData } from "node:worker_threads";
import { packBatch } from "./pack-batch.ts";
import { Packer } from "./packer.ts";

const packer = new Packer(workerData.cacheScale);

parentPort?.on("message", (records: { bytes: Uint8Array; count: number }) => {
  const batch = packBatch(packer, records);
  const memory = records.bytes.buffer;
  parentPort?.postMessage({ batch, memory }, [memory, batch.rows.buffer] as ArrayBuffer[]);
});
