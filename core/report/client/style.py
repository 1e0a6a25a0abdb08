"""The client page's style sheet. In print each section is one A4 sheet, and its picture takes the room that is left."""

STYLE = """
:root { --ink: #1b2330; --soft: #566170; --rule: #dfe3e8; --tint: #f6f7f9; --sun: #d9730d; --grey: #b4bcc7; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 16px/1.45 Inter, "Segoe UI", "Helvetica Neue", Roboto, "Liberation Sans", Arial, sans-serif; }
body { margin: 0; background: #e9ebef; color: var(--ink); overflow-wrap: anywhere; }
section { display: flex; flex-direction: column; gap: .9rem; max-width: 56rem; margin: 2rem auto;
  padding: 3rem 3.5rem 2rem; background: #fff; box-shadow: 0 1px 3px #1b233022, 0 12px 40px #1b233011; }
section > * { flex: none; }
h1, h2, h3, h4, p, ul, dl, dd { margin: 0; }
h1, h2 { font-weight: 600; letter-spacing: -.02em; line-height: 1.15; }
h1 { font-size: 2.4rem; }
h1.long { font-size: 1.5rem; }
h2 { font-size: 1.7rem; }
h3 { font-size: 1rem; font-weight: 600; margin-bottom: .3rem; }
section > h3 { margin: .3rem 0 -.5rem; }
h3 span { margin-left: .6rem; font-weight: 400; }
h4 { font-size: .87rem; font-weight: 600; }
b { font-weight: 600; }
header, footer, .practice { display: flex; align-items: center; justify-content: space-between; gap: 1rem; }
.kicker { flex: none; font-size: .8rem; font-weight: 600; letter-spacing: .12em; text-transform: uppercase;
  color: var(--sun); }
.practice { min-width: 0; font-weight: 600; line-height: 1.2; text-align: right; }
.practice img { flex: none; height: 3rem; max-width: 10rem; object-fit: contain; object-position: right; }
.place { margin-top: -.7rem; color: var(--soft); }
.caption, footer, h3 span { font-size: .82rem; color: var(--soft); }
footer { margin-top: auto; padding-top: .5rem; border-top: 1px solid var(--rule); white-space: nowrap; }
footer bdi { overflow: hidden; text-overflow: ellipsis; }
.lead { font-size: 1.35rem; line-height: 1.35; }
.warning { padding: .55rem .9rem; background: #fdf4e7; border-left: 3px solid var(--sun); }
.hero img, svg { display: block; width: 100%; }
.tiles { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); gap: 1rem; }
.tiles div { padding-top: .4rem; border-top: 2px solid var(--ink); }
.tiles b { display: block; font-size: 1.6rem; letter-spacing: -.02em; line-height: 1.2; }
.tiles span { display: block; font-size: .82rem; line-height: 1.3; color: var(--soft); }
.two { display: grid; grid-auto-flow: column; grid-auto-columns: minmax(0, 1fr); gap: 1rem 2rem; }
.tiles + .two { margin-top: .4rem; grid-template-columns: minmax(0, 3fr); grid-auto-columns: minmax(0, 2fr); }
.two p + p { margin-top: .4rem; }
ul { padding-left: 1.1rem; }
ul:empty { display: none; }
li::marker { color: var(--sun); }

.bars { display: flex; height: 5.5rem; margin: .3rem 0 1.5rem; font-size: .75rem; white-space: nowrap; }
.bars div { position: relative; flex: 1; }
.bars i { position: absolute; left: 10%; width: 80%; background: var(--grey); font-style: normal; }
.bars .above { background: var(--sun); }
.paired .above { width: 45%; }
.paired .behind { left: 55%; width: 35%; }
.bars span { position: absolute; top: 100%; left: 50%; padding-top: .15rem; transform: translateX(-50%);
  color: var(--soft); }
.bars b { position: absolute; bottom: 100%; left: 0; }
.bars div:last-child b { left: auto; right: 0; }
.balance, .where { display: flex; flex-direction: column; }
.balance .bars { height: 10rem; margin-top: 1rem; margin-right: .3rem; }

.views { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: .5rem 1rem; }
svg text { font-size: 24px; font-weight: 600; fill: var(--ink); text-anchor: middle; dominant-baseline: central; }
.north path { fill: var(--ink); }
.north .dial, .pin circle { fill: #fff; stroke: var(--ink); stroke-width: 1.5; }
.key { display: flex; align-items: center; gap: .5rem; margin-top: .4rem; font-size: .82rem; color: var(--soft); }
.key i { width: 9rem; height: .6rem; }
span.pin { float: left; margin-left: -1.2rem; color: var(--soft); }

table { width: 100%; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .22rem 0 .22rem .8rem; text-align: right; border-bottom: 1px solid var(--rule);
  overflow-wrap: normal; }
th { font-weight: 600; vertical-align: top; line-height: 1.25; border-color: var(--ink); }
th small { display: block; font-size: .85em; font-weight: 400; color: var(--soft); }
.words { padding-left: 0; text-align: left; }
.facades .words { padding-left: 1.2rem; overflow-wrap: anywhere; }
.facades td:not(.words) { white-space: nowrap; }
.total td { font-weight: 600; border-top: 1px solid var(--ink); border-bottom: 0; }
.scroll { overflow-x: auto; }
.options { display: grid; grid-template-columns: repeat(auto-fit, minmax(8.4rem, 1fr)); gap: .5rem; font-size: .82rem; }
.options > div { display: grid; grid-row: span 3; grid-template-rows: subgrid; gap: .15rem; padding: .5rem .6rem;
  background: var(--tint); border-top: 2px solid var(--grey); line-height: 1.3; }
.options > .proposed { background: #fdf4e7; border-color: var(--sun); }
.options dl div { display: flex; flex-wrap: wrap; column-gap: .3rem; }
.options dd { margin-left: auto; text-align: right; }
dt { color: var(--soft); }
.assumed { columns: 2; column-gap: 2rem; font-size: .82rem; }
.assumed div { display: grid; grid-template-columns: 8.6rem minmax(0, 1fr); padding: .12rem 0; break-inside: avoid;
  border-top: 1px solid var(--rule); }
em { color: #a85400; white-space: nowrap; }

@media screen and (max-width: 44rem) {
  section { margin: 0 0 .6rem; padding: 1.4rem 1rem 1rem; }
  header { flex-wrap: wrap; gap: .4rem; }
  h1 { font-size: 1.9rem; }
  h3 span { display: block; margin: 0; }
  .lead { font-size: 1.2rem; }
  .tiles b { font-size: 1.4rem; }
  .tiles { grid-auto-flow: row; grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .two, .tiles + .two, .views { grid-auto-flow: row; grid-template-columns: minmax(0, 1fr); }
  .assumed { columns: 1; font-size: .9rem; }
  table { font-size: .85rem; }
  th, td { padding-left: .45rem; }
  .facades .words { min-width: 6rem; }
  .facades tr > :nth-child(3), .facades.priced tr > :nth-child(2) { display: none; }
}
@page { size: A4; margin: 14mm 15mm; }
@media print {
  html { font-size: 10pt; }
  body { background: none; }
  section { height: 268mm; max-width: none; margin: 0; padding: 0; box-shadow: none; break-inside: avoid; }
  section + section { break-before: page; }
  h1, .place, .practice bdi { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 4;
    overflow: hidden; padding-bottom: .1em; }
  .hero { flex: 1 1 0; min-height: 30mm; }
  .hero img { height: 100%; object-fit: contain; }
  .where { flex: 0 1 auto; min-height: 0; }
  .views { flex: 0 1 72mm; min-height: 0; grid-auto-rows: minmax(0, 1fr); }
  .views.both { flex-basis: 146mm; }
  .views > div { display: flex; flex-direction: column; }
  .drawing { position: relative; flex: 1; }
  .drawing svg { position: absolute; width: auto; max-width: 100%; height: 100%; }
  .balance { flex: 0 1 85mm; min-height: 36mm; }
  .balance .bars { flex: 1; height: auto; }
  .scroll { overflow: visible; }
}
"""
