/** For paper first: one column of fixed width, in light colours. The variables are those that charts name. */
export const style = `
:root { --text: #1b2027; --muted: #59626e; --rule: #e5e8ec; --border: #d3d8df; --accent: #1b5fc4; --good: #187a45;
  --caution: #94600a; --bad: #c02b2b; color-scheme: light; print-color-adjust: exact; }
@page { margin: 16mm; }
body { max-width: 760px; margin: 32px auto; padding: 0 16px; background: #fff; color: var(--text);
  font: 13px/1.45 Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
@media print { body { margin: 0 auto; padding: 0; font-size: 11.5px; } }
h1 { margin: 0; font-size: 22px; line-height: 1.25; }
h2 { margin: 26px 0 8px; padding-bottom: 3px; border-bottom: 1px solid var(--border); font-size: 15px; }
h3 { margin: 14px 0 4px; font-size: inherit; }
h2, h3 { break-after: avoid; }
p, ul { margin: 6px 0; }
figure, tr, .pair { break-inside: avoid; }
figure { min-width: 0; margin: 0; }
figcaption, .muted, thead th, .words th { color: var(--muted); }
img, svg { display: block; width: 100%; height: auto; }
.pair, .charts { display: grid; grid-template-columns: 1fr 1fr; gap: 10px 16px; margin: 10px 0; }
.pair.wide { grid-template-columns: 1fr; }
table { width: 100%; margin: 6px 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 0 2px 14px; border-bottom: 1px solid var(--rule); font-weight: 400; text-align: left; vertical-align: top; }
tr > :first-child { padding-left: 0; }
.figures tr > :not(:first-child) { text-align: right; white-space: nowrap; }
.words th { width: 26%; }
.good { color: var(--good); } .caution { color: var(--caution); } .bad { color: var(--bad); } .busy { color: var(--accent); }
svg text { fill: var(--muted); font-size: 11px; }
svg .title { fill: var(--text); }
.keys span { margin-right: 10px; font-size: 11px; white-space: nowrap; }
.keys i { display: inline-block; width: 12px; margin: 0 4px 3px 0; border-top: 2px solid; }
.keys .ring { width: 6px; height: 6px; margin-bottom: 0; border: 1px solid; border-radius: 50%; }
.legend { max-width: 420px; margin: auto; break-before: avoid; }
`;
