"""The page's style sheet, for screens and for A4."""

STYLE = """
:root { --ink: #1b2330; --soft: #5b6573; --rule: #dfe3e8; --tint: #f6f7f9; --sun: #d9730d; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.5 Inter, "Segoe UI", "Helvetica Neue", Roboto, "Liberation Sans", Arial, sans-serif; }
body { margin: 0; background: #e9ebef; color: var(--ink); overflow-wrap: break-word; }
main { max-width: 64rem; margin: 2rem auto; padding: 3.5rem 4rem 2.5rem; background: #fff; counter-reset: part;
  box-shadow: 0 1px 3px #1b233022, 0 12px 40px #1b233011; }
a { color: inherit; }
p { margin: 0 0 .8rem; }
h1, h2 { font-weight: 600; letter-spacing: -.02em; line-height: 1.15; }
h1 { font-size: 2.5rem; margin: .5rem 0 .4rem; }
h2 { font-size: 1.55rem; margin: 0 0 .7rem; padding-top: .8rem; border-top: 2px solid var(--ink); }
h2::before { counter-increment: part; content: counter(part); color: var(--sun); margin-right: .7rem; }
h3 { font-size: 1rem; font-weight: 600; margin: 0 0 .45rem; }
h4 { font-size: .87rem; font-weight: 600; margin: 0 0 .2rem; }
h4 span { font-weight: 400; color: var(--soft); margin-left: .5rem; }
section { margin-top: 3.2rem; }
figure { margin: 1.6rem 0 0; break-inside: avoid; }
figcaption, .place, footer { color: var(--soft); }
figcaption, footer { font-size: .82rem; margin-top: .5rem; }
footer { margin-top: 2.5rem; padding-top: .7rem; border-top: 1px solid var(--rule); }
.kicker { font-size: .78rem; font-weight: 600; letter-spacing: .12em;
  text-transform: uppercase; color: var(--sun); }
.lead { font-size: 1.4rem; line-height: 1.35; margin: 1.5rem 0 1.2rem; }
.lead b { font-weight: 600; }
.warning { margin: .8rem 0; padding: .55rem .9rem; background: #fdf4e7; border-left: 3px solid var(--sun); }
.tiles { display: flex; flex-wrap: wrap; gap: .8rem 1.2rem; margin: 1.2rem 0; }
.tiles div { flex: 1 1 auto; padding-top: .5rem; border-top: 2px solid var(--ink); }
.tiles b { display: block; font-size: 1.9rem; font-weight: 600; letter-spacing: -.02em; line-height: 1.2; }
.tiles span { font-size: .85rem; color: var(--soft); }
ul { margin: 1.2rem 0 0; padding-left: 1.1rem; }
h3 + ul { margin-top: 0; }
li { margin-bottom: .35rem; break-inside: avoid; }
li::marker { color: var(--sun); }
nav { display: flex; flex-wrap: wrap; gap: .3rem 1.1rem; margin-top: 1.5rem; font-size: .82rem; color: var(--soft); }
.pair { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 1fr); gap: .9rem 1.3rem; align-items: start; }
.pair > :only-child { grid-column: 1 / -1; }
.pair > div { break-inside: avoid; }
.flows { margin-top: 1.6rem; }

.scroll { overflow-x: auto; }
.key + .scroll { margin-top: .9rem; }
table { width: 100%; border-collapse: collapse; font-size: .87rem; font-variant-numeric: tabular-nums; }
th, td { padding: .28rem 0 .28rem .8rem; text-align: right; border-bottom: 1px solid var(--rule); }
th { font-weight: 600; vertical-align: top; line-height: 1.25; border-color: var(--ink); }
th small { display: block; font-size: .9em; font-weight: 400; color: var(--soft); }
th:first-child, td:first-child { padding-left: 0; }
tr { break-inside: avoid; }
.words { text-align: left; overflow-wrap: anywhere; }
.total td { font-weight: 600; border-top: 1px solid var(--ink); border-bottom: 0; }
.number { display: inline-block; width: 1.5rem; color: var(--soft); }
.meter { display: inline-block; width: 7rem; margin-left: .6rem; text-align: left; }
.meter i { display: inline-block; height: .62rem; outline: 1px solid #0002; outline-offset: -1px; }
.heat table { font-size: .72rem; line-height: 1.3; table-layout: fixed; }
.heat th, .heat td { padding: 0; text-align: center; border: 0; }
.heat td span { display: block; padding: .08rem 0; }
.heat td:first-child, .heat th:first-child { width: 2.1rem; text-align: left; }
.heat td:last-child, .heat th:last-child { width: 2.4rem; text-align: right; font-weight: 600; }
dl { margin: 0; font-size: .85rem; display: grid; grid-template-columns: minmax(0, 5fr) minmax(0, 6fr); }
dt, dd { margin: 0; padding: .17rem 0; border-top: 1px solid var(--rule); }
dt { color: var(--soft); padding-right: .6rem; }
.columns { columns: 2; column-gap: 2rem; margin-top: 1.4rem; }
.columns figure { margin: 0; padding-bottom: 1.2rem; }
.small { font-size: .87rem; }

svg, img { display: block; width: 100%; height: auto; }
img { max-height: 36rem; object-fit: contain; }
svg text { font-size: 10.5px; fill: var(--soft); }
text.middle { text-anchor: middle; }
text.end { text-anchor: end; }
text.unit { font-weight: 600; fill: var(--ink); }
text.halo { font-size: 9.5px; stroke: #fff; stroke-width: 3; paint-order: stroke; }
.grid, .zero, .ray, .cursor { fill: none; stroke: var(--rule); }
.zero { stroke: #98a1ad; }
.ray, .cursor { stroke: var(--ink); }
.cursor { stroke-width: .7; }
.dot { fill: var(--ink); }
path.line { fill: none; stroke-width: 1.8; stroke-linejoin: round; stroke-linecap: round; }
path.thin { stroke-width: 1; }
path.dashed { stroke-dasharray: 5 4; stroke-width: 1.3; }
path.dotted { stroke-dasharray: 0 4; stroke-width: 2.2; }
.petal { fill-opacity: .16; stroke-width: 1.8; stroke-linejoin: round; }
.best { fill: #fbe9cf; }
.clash { fill: #e9ebef; }
.hover { fill: transparent; cursor: crosshair; }
.drawing svg text { font-size: 22px; fill: var(--ink); }
.north text, .pin text { font-weight: 600; text-anchor: middle; dominant-baseline: central; }
.north path { fill: var(--ink); }
.north .dial, .pin circle { fill: #fff; stroke: var(--ink); stroke-width: 1.5; }
.measure path, .ground { fill: none; stroke: var(--ink); stroke-width: 2; }
.ground { stroke-width: 3; }
.key { display: flex; flex-wrap: wrap; gap: .1rem 1.2rem; margin-top: .3rem; font-size: .82rem; }
.key i, #tip i { display: inline-block; width: 1.1rem; margin-right: .4rem; vertical-align: middle;
  border-top: 3px solid; }
.key .dashed { border-top: 2px dashed; }
.key .dotted { border-top-style: dotted; }
.key .bar { width: .7rem; border-top-width: .7rem; }
.scale { display: flex; flex-wrap: wrap; gap: .2rem 1.6rem; margin-top: .7rem; font-size: .78rem; }
.scale .title { font-weight: 600; line-height: 1.1; flex: 1 1 12rem; }
.ramp { flex: 0 1 28rem; margin: 0 1.1rem; }
.ramp .bar { height: .7rem; }
.marks { display: flex; justify-content: space-between; color: var(--soft); }
.marks span { width: 0; display: flex; justify-content: center; white-space: nowrap; }
#tip { position: fixed; max-width: 24rem; padding: .5rem .7rem; font-size: .82rem; background: #fff;
  pointer-events: none; border: 1px solid var(--rule); border-radius: 4px; box-shadow: 0 4px 16px #1b233030; }
#tip div { display: flex; align-items: center; }
#tip b { margin-left: auto; padding-left: 1rem; font-weight: 600; white-space: nowrap; }

@media screen and (max-width: 44rem) {
  main { margin: 0; padding: 1.5rem 1rem; }
  .pair { grid-template-columns: minmax(0, 1fr); }
  .columns { columns: 1; }
  .meter { display: none; }
  .words { min-width: 6rem; }
}
@page { size: A4; margin: 15mm 15mm 17mm;
  @bottom-right { content: counter(page) " / " counter(pages); font: 8pt Arial, sans-serif; color: #5b6573; } }
@media print {
  html { font-size: 9.2pt; }
  body { background: none; }
  main { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  .cover { break-after: page; }
  section { margin-top: 2.4rem; }
  .cover + section { margin-top: 0; }
  h2, h3, h2 + p { break-after: avoid; break-inside: avoid; }
  .scroll { overflow: visible; }
  nav, #tip, .cursor, .screen { display: none; }
}
"""
