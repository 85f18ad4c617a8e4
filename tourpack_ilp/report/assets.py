"""The page's style sheet and its one script, which only sorts and filters the list: the page reads well without it."""

STYLE = """
:root {
  --ink: #1f2933; --muted: #616e7c; --line: #dde2e8; --paper: #f5f7fa;
  --pass: #14693c; --fail: #b3261e; --inconclusive: #8a5a00; --skipped: #52606d;
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--paper); color: var(--ink); font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
main { max-width: 1160px; margin: 0 auto; padding: 32px 20px 48px; }
h1 { margin: 0; font-size: 28px; letter-spacing: -.01em; }
h2 { margin: 32px 0 10px; font-size: 18px; }
p { margin: 8px 0; }
a { color: #0b5fa5; }
p, li, td, .name { overflow-wrap: anywhere; }
.muted, footer, th { color: var(--muted); }
code { font-size: 13px; }
#origin tr:first-child td { border-top: 0; }
footer { margin-top: 32px; font-size: 13px; }
.card { background: #fff; border: 1px solid var(--line); border-radius: 10px; }
.padded { padding: 12px 18px; overflow-x: auto; }
.headline { margin: 18px 0 0; padding: 14px 18px; border-left: 6px solid var(--tone); font-size: 17px; }
.pass { --tone: var(--pass); --tint: #e0f3e7; }
.fail { --tone: var(--fail); --tint: #fde6e4; }
.inconclusive { --tone: var(--inconclusive); --tint: #fdf1d3; }
.skipped { --tone: var(--skipped); --tint: #eaedf1; }
.badge { padding: 2px 9px; border-radius: 99px; background: var(--tint); color: var(--tone);
  font-size: 12px; font-weight: 600; white-space: nowrap; }
.overview { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 0 20px; }
.overview section { display: flex; flex-direction: column; }
.overview .card { flex: 1; }
table { width: 100%; border-collapse: collapse; font-size: 14px; }
th { font-size: 13px; font-weight: 500; text-align: left; }
th, td { padding: 5px 12px 5px 0; vertical-align: baseline; }
td { border-top: 1px solid var(--line); }
#totals td { overflow-wrap: normal; }
.tight { width: 1%; white-space: nowrap; }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.failing { color: var(--fail); font-weight: 600; }
.controls { display: flex; flex-wrap: wrap; gap: 8px 12px; align-items: center; margin-bottom: 10px; }
.controls[hidden] { display: none; }
.controls input, .controls select { padding: 6px 10px; border: 1px solid var(--line); border-radius: 6px;
  background: #fff; color: inherit; font: inherit; }
.row { display: grid; gap: 0 10px; align-items: baseline; padding: 8px 16px;
  grid-template-columns: 12px 104px minmax(0, 1fr) 44px repeat(var(--values), 88px) 84px 170px 60px; }
.row .number { white-space: normal; overflow-wrap: anywhere; }
.row small { grid-column: 3 / -1; color: var(--muted); overflow-wrap: anywhere; }
.head [role=button] { cursor: pointer; text-decoration: underline dotted; }
.head [data-order=up]::after { content: " ↑"; }
.head [data-order=down]::after { content: " ↓"; }
.row::before { content: ""; color: var(--muted); }
.head { color: var(--muted); font-size: 13px; }
.instance { border-top: 1px solid var(--line); }
.instance > summary { cursor: pointer; }
.instance > summary:hover { background: #fafbfc; }
.instance > summary::before { content: "▸"; }
.instance[open] > summary::before { content: "▾"; }
.instance[open] .name { font-weight: 600; }
.inside { padding: 0 20px 20px 38px; }
.row > span:nth-last-of-type(2) { font-size: 13px; }
.reading { margin-bottom: 8px; color: var(--muted); font-size: 14px; }
.reading p { margin: 2px 0; }
.invented { padding-left: 10px; border-left: 4px solid var(--inconclusive); color: var(--inconclusive); }
.why { padding: 10px 14px; border-radius: 8px; background: var(--tint); }
.why p { margin: 3px 0; }
figure { margin: 12px 0; text-align: center; }
.listing { margin-top: 8px; font-size: 14px; }
.listing summary { color: #0b5fa5; cursor: pointer; }
pre { max-height: 360px; margin: 6px 0; padding: 10px 14px; overflow: auto; border-radius: 8px;
  background: var(--paper); font-size: 13px; }
@media (max-width: 1060px) {
  .row { grid-template-columns: 12px repeat(4, minmax(0, 1fr)); gap: 0 6px; }
  .row::before { grid-row: 1 / span 5; }
  .row small { grid-column: 2 / -1; }
  .row > :nth-child(2) { grid-column: 3 / -1; padding-left: 32px; }
  .row > :nth-child(3) { grid-column: 2; }
  .row > span:nth-last-of-type(2) { grid-column: 2 / -2; text-align: left; }
  .row > * { font-size: 13px; }
  .inside, .padded { padding: 8px 10px; }
  table, th { font-size: 12px; }
  th, td { padding-right: 6px; }
}
"""

SCRIPT = """
const rows = [...document.querySelectorAll(".instance")];
const [text, verdict, shown] = ["text", "verdict", "shown"].map(id => document.getElementById(id));
function filter() {
  const wanted = text.value.toLowerCase();
  for (const row of rows) {
    const named = row.querySelector(".name").textContent.toLowerCase().includes(wanted);
    row.hidden = !named || (verdict.value !== "" && !row.classList.contains(verdict.value));
  }
  shown.textContent = `${rows.filter(row => !row.hidden).length} of ${rows.length}`;
}
const heads = [...document.querySelectorAll(".head > span")];
const byText = new Intl.Collator("en", {numeric: true}).compare;
function sort(head) {
  const column = heads.indexOf(head), sign = head.dataset.order === "up" ? -1 : 1;
  const isNumber = head.classList.contains("number");
  const keyed = rows.map(row => {
    const cell = row.firstElementChild.children[column].textContent;
    return [isNumber ? parseFloat(cell.replace(/[,≈]/g, "").replace("–", "-1")) || 0 : cell, row];
  });
  keyed.sort(([a], [b]) => sign * (isNumber ? a - b : byText(a, b)));
  const list = document.getElementById("results");
  for (const [, row] of keyed) list.append(row);
  for (const other of heads) delete other.dataset.order;
  head.dataset.order = sign > 0 ? "up" : "down";
}
for (const head of rows.length > 1 ? heads : []) {
  head.setAttribute("role", "button");
  head.tabIndex = 0;
  head.title = "Sort by this column";
  head.onclick = () => sort(head);
  head.onkeydown = event => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    sort(head);
  };
}
function reveal() {
  const row = rows.find(row => `#${row.id}` === location.hash);
  if (!row) return;
  text.value = verdict.value = "";
  filter();
  row.open = true;
  row.scrollIntoView();
}
document.querySelector(".controls").hidden = rows.length < 2;
text.oninput = verdict.onchange = filter;
window.onhashchange = reveal;
filter();
reveal();
"""
