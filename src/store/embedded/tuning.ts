import { totalmem } from "node:os";

/** Settings for analytics and bulk loads, in proportion to memory. Durability stays on. */
export function tuning(majorVersion: number): Record<string, string | number> {
  const megabytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2 ** 20;
  const share = (divisor: number, most: number): string => `${Math.ceil(Math.min(megabytes / divisor, most))}MB`;
  return {
    // Scans from the system's cache are nearly as fast, and every connection pays a page fault for each buffer it meets.
    shared_buffers: "128MB",
    ...(majorVersion >= 18 && { io_method: "sync" }),
    effective_cache_size: share(2, 65_536),
    work_mem: share(256, 128),
    maintenance_work_mem: share(32, 1024),
    wal_buffers: share(64, 16),
    wal_level: "minimal",
    max_wal_senders: 0,
    max_wal_size: "4GB",
    checkpoint_timeout: "15min",
    max_connections: 200,
    max_locks_per_transaction: 1024, // a query over a long range locks every partition and its indexes
    parallel_setup_cost: 100_000, // a new worker has all those page faults before it
    jit: "off",
    random_page_cost: 1.1,
    log_checkpoints: "off",
  };
}
