/** Rewrites a WebAssembly module so that each access to its memory first asks a shadow memory. */
import binaryen from "assemblyscript/binaryen";
import { LIVE, MEMORY_PAGES, SLACK } from "./states.ts";

const IMPORTS = `
  (import "bounds" "refuse" (func $bounds/refuse (param i32 i32 i32)))
  (import "bounds" "shadow" (memory $bounds/shadow ${MEMORY_PAGES} ${MEMORY_PAGES}))`;

/** Red zones are wider than 16 bytes, so an access of up to 16 is sound if both its ends are. */
const CHECKS = `
  (func $bounds/check (param $pointer i32) (param $offset i32) (param $bytes i32) (param $least i32) (param $writes i32) (result i32)
    (local $at i32)
    (local.set $at (i32.add (local.get $pointer) (local.get $offset)))
    (if (i32.or
          (i32.lt_u (i32.load8_u $bounds/shadow (local.get $at)) (local.get $least))
          (i32.lt_u (i32.load8_u $bounds/shadow (i32.add (local.get $at) (i32.sub (local.get $bytes) (i32.const 1)))) (local.get $least)))
      (then (call $bounds/refuse (local.get $at) (local.get $bytes) (local.get $writes))))
    (local.get $pointer))
  (func $bounds/checkRange (param $at i32) (param $bytes i32) (param $least i32) (param $writes i32)
    (local $step i32)
    (loop $next
      (if (local.get $bytes)
        (then
          (local.set $step (select (local.get $bytes) (i32.const 16) (i32.lt_u (local.get $bytes) (i32.const 16))))
          (drop (call $bounds/check (local.get $at) (i32.const 0) (local.get $step) (local.get $least) (local.get $writes)))
          (local.set $at (i32.add (local.get $at) (local.get $step)))
          (local.set $bytes (i32.sub (local.get $bytes) (local.get $step)))
          (br $next)))))
  (func $bounds/copy (param $to i32) (param $from i32) (param $bytes i32)
    (call $bounds/checkRange (local.get $from) (local.get $bytes) (i32.const ${LIVE}) (i32.const 0))
    (call $bounds/checkRange (local.get $to) (local.get $bytes) (i32.const ${LIVE}) (i32.const 1))
    (memory.copy $kernels $kernels (local.get $to) (local.get $from) (local.get $bytes)))
  (func $bounds/fill (param $to i32) (param $value i32) (param $bytes i32)
    (call $bounds/checkRange (local.get $to) (local.get $bytes) (i32.const ${SLACK}) (i32.const 1))
    (memory.fill $kernels (local.get $to) (local.get $value) (local.get $bytes)))`;

/** The text format, as nested lists of words. */
function parse(text) {
  const open = [[]];
  for (const [word] of text.matchAll(/"(?:\\.|[^"\\])*"|\$"(?:\\.|[^"\\])*"|;;.*|[()]|[^\s()]+/g)) {
    if (word === "(") open.push([]);
    else if (word === ")") open.at(-2).push(open.pop());
    else if (!word.startsWith(";;")) open.at(-1).push(word);
  }
  return open[0][0];
}

const print = (node) => (Array.isArray(node) ? `(${node.map(print).join(" ")})` : node);

/** As in `f64.load`, `i32.store8`, `v128.load32_splat` and `v128.load16x4_s`. */
const ACCESS = /^[ifv](\d+)\.(load|store)(?:(\d+)(?:x(\d+))?)?(?:_\w+)?$/;

function guarded(node) {
  if (!Array.isArray(node)) return node;
  const [name, ...rest] = node.map(guarded);
  if (name === "memory.copy" || name === "memory.fill") return ["call", `$bounds/${name.slice(7)}`, ...rest];
  if (name === "data") return [name, rest[0], ["memory", "$kernels"], ...rest.slice(1)];
  if (name === "memory") return [name, "$kernels", ...rest.slice(1)];
  const access = ACCESS.exec(name);
  if (!access) {
    if (/^memory\.|atomic/.test(name)) throw new Error(`${name} has no check of its bounds yet`);
    return [name, ...rest];
  }
  const [, typeBits, verb, bits = typeBits, lanes = 1] = access;
  const bytes = (bits * lanes) / 8;
  const words = rest.filter((part) => !Array.isArray(part));
  const [pointer, ...values] = rest.filter(Array.isArray);
  const offset = words.find((word) => word.startsWith("offset="))?.slice("offset=".length) ?? 0;
  const facts = [offset, bytes, bytes === 16 ? SLACK : LIVE, Number(verb === "store")];
  const checked = ["call", "$bounds/check", pointer, ...facts.map((fact) => ["i32.const", fact])];
  return [name, "$kernels", ...words, checked, ...values];
}

export function instrument(binary) {
  const parts = parse(binaryen.readBinary(binary).emitText()).slice(1).map(guarded);
  const [imports, others] = [true, false].map((wanted) =>
    parts.filter(([kind]) => (kind === "import") === wanted).map(print),
  );
  const text = `(module ${imports.join("\n")} ${IMPORTS} ${others.join("\n")} ${CHECKS})`;
  const module = binaryen.parseText(text);
  module.setFeatures(binaryen.Features.All);
  if (!module.validate()) throw new Error("the checked module is not valid");
  binaryen.setDebugInfo(true);
  binaryen.setAlwaysInlineMaxSize(40);
  module.runPasses(["inlining-optimizing"]);
  return module.emitBinary();
}
