/**
 * Starting a library's threads costs more than most tests' work on them, so the libraries that tests open in this
 * process hand their idle pools on. Closing is as it would be: work under way is ended, and later work is refused.
 */
import { Library } from "../../main/library/library.ts";
import { WorkerPool } from "../../main/workers/worker-pool.ts";

const idlePools = { edits: [], requests: [], queue: [] };
const leases = new WeakMap();

function lease(lane) {
  const pool =
    idlePools[lane].pop() ??
    new WorkerPool(lane === "edits" ? 1 : undefined, { ready: 1, background: lane === "queue" });
  let [running, isClosed] = [0, false];
  async function close() {
    if (isClosed) return;
    isClosed = true;
    if (running > 0) await pool.close();
    else idlePools[lane].push(pool);
  }
  async function call(method, given) {
    if (isClosed) throw new Error("the pool has been closed");
    running++;
    try {
      return await pool[method](...given);
    } finally {
      running--;
    }
  }
  return new Proxy(pool, {
    get(_, name) {
      if (name === "close") return close;
      return typeof pool[name] === "function" ? (...given) => call(name, given) : pool[name];
    },
  });
}

const { workers, close } = Library.prototype;

Library.prototype.workers = function (lane) {
  if (!this.isOpen) return workers.call(this, lane);
  if (!leases.has(this)) leases.set(this, {});
  return (leases.get(this)[lane] ??= lease(lane));
};

Library.prototype.close = async function () {
  await close.call(this);
  await Promise.all(Object.values(leases.get(this) ?? {}).map((each) => each.close()));
};
