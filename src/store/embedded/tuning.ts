import { availableParallelism, totalmem } from "node:os";

/** Settings for analytics and bulk loads, in proportion to memory and cores. Durability stays on. */
export function tuning(majorVersion: number): Record<string, string | number> {
  const megabytes = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2 ** 20;
  const share = (divisor: number, most: number): string => `${Math.ceil(Math.min(megabytes / divisor, most))}MB`;
  const spareCores = Math.min(availableParallelism() - 1, 64);
  return {
    // Scans from the system's cache are nearly as fast, and every connection pays a page fault for each buffer it meets.
    shared_buffers: "128MB",
    ...(majorVersion >= 18 && { io_method: "sync" }),
    // A page outside the buffers costs a system call each time it is read, so plans should read it only once.
    effective_cache_size: "128MB",
    work_mem: share(256, 128),
    maintenance_work_mem: share(32, 1024),
    wal_buffers: share(64, 16),
    wal_level: "minimal",
    max_wal_senders: 0,
    max_wal_size: "4GB",
    checkpoint_timeout: "15min",
    max_connections: 200,
    max_locks_per_transaction: 1024, // a query over a long range locks every partition and its indexes
    // The server overestimates the groups that a worker passes back, and does not count reading cached pages as work
    // that a worker shares. At the default costs it would seldom use one.
    parallel_tuple_cost: 0.005,
    parallel_setup_cost: 500,
    // A worker helps only while a core is idle.
    max_worker_processes: 8 + spareCores,
    max_parallel_workers: spareCores,
    // When it shares out the parts of a union, the planner does not count the process that leads as a worker.
    max_parallel_workers_per_gather: spareCores === 1 ? 2 : Math.min(spareCores, 7),
    jit: "off",
    random_page_cost: 1.1,
    log_checkpoints: "off",
  };
}
