import { Markup } from "../../../shared/formats/markup.ts";

/** For screen and paper. Nothing depends on colour or on backgrounds, which printers often drop. */
export const STYLE = new Markup(`
* { box-sizing: border-box; }
html { font: 14px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: #1a2029; background: #fff; }
body { max-width: 64rem; margin: 0 auto; padding: 2.5rem 2rem; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.9rem; line-height: 1.2; }
h2 { margin: 2rem 0 0.6rem; padding-bottom: 0.25rem; border-bottom: 1px solid #1a2029; font-size: 1.15rem; }
h3 { margin: 1.1rem 0 0.3rem; font-size: 1rem; }
h2, h3 { break-after: avoid; }
p { margin: 0.4rem 0; }
.kind { color: #555f6d; font-size: 0.8rem; letter-spacing: 0.08em; text-transform: uppercase; }
.verdict { margin: 1rem 0; padding: 0.6rem 0.9rem; border: 1px solid #146c40; border-left-width: 5px; }
.verdict.unapproved { border: 3px solid #b3261e; }
.mark { color: #b3261e; font-weight: 700; }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr)); gap: 0 2.5rem; }
dl { display: grid; grid-template-columns: 9.5rem 1fr; gap: 0.2rem 0.75rem; margin: 0; }
dt, th, figcaption, footer, .quiet { color: #555f6d; }
ol { margin: 0; padding-left: 1.3rem; }
dd { margin: 0; white-space: pre-line; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.9rem 0.25rem 0; border-bottom: 1px solid #d9dde3; text-align: left; vertical-align: top; }
th { font-weight: 400; overflow-wrap: normal; }
td.when { white-space: nowrap; }
td.number, th.number { text-align: right; white-space: nowrap; }
code { font: 0.8rem/1.5 ui-monospace, Consolas, "Liberation Mono", monospace; word-break: break-all; }
.settings { columns: 2 20rem; column-gap: 2.5rem; }
.settings div { display: flex; justify-content: space-between; gap: 1rem; border-bottom: 1px solid #d9dde3; padding: 0.1rem 0; break-inside: avoid; }
dl.settings { display: block; }
.checksums td:first-child { width: 36%; }
tr, figure, .together { break-inside: avoid; }
figure { margin: 0.8rem 0 0; }
figcaption, footer { font-size: 0.85rem; }
footer { margin-top: 2rem; }
.close-ups { display: grid; grid-template-columns: repeat(4, 1fr); gap: 0.8rem; }
.close-ups figure { margin: 0; }
.excerpts { display: grid; grid-template-columns: auto 1fr; gap: 0.2rem 0.6rem; align-items: center; margin: 0.3rem 0; }
.excerpts audio { width: 100%; max-width: 18rem; height: 2rem; }
svg { display: block; width: 100%; fill: none; }
svg text { fill: #555f6d; font-size: 12px; }
svg rect { fill: #f3f5f7; }
svg .span { fill: #ffe7a8; }
svg .axis { stroke: #d9dde3; }
svg .tick { stroke: #555f6d; }
svg .before { stroke: #4a5361; }
svg .after { stroke: #1c72bd; }
svg .removed { stroke: #c9371f; }
svg polyline { stroke-linejoin: round; }
@page { margin: 16mm; @bottom-right { content: counter(page) " of " counter(pages); font: 8pt sans-serif; } }
@media print {
  html { font-size: 9pt; }
  body { max-width: none; padding: 0; }
  .excerpts { display: none; }
  a { color: inherit; text-decoration: none; }
}
`);
