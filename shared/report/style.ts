export const ink = '#1c2733';
export const accent = '#2f6690';

export const style = `
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f8; color: ${ink}; font: 15px/1.5 system-ui, "Segoe UI", Roboto, sans-serif; }
main { max-width: 1180px; margin: 0 auto; padding: 36px 24px 48px; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 30px; line-height: 1.2; letter-spacing: -0.01em; }
h2 { margin: 0; font-size: 17px; }
.kicker { margin: 0 0 4px; color: ${accent}; font-size: 13px; font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase; }
.lead { margin: 8px 0 0; color: #4a5968; font-size: 16px; }
.about, footer { margin: 2px 0 0; color: #5d6b7a; font-size: 13.5px; }
footer { margin-top: 20px; }
section, .tiles div { background: #fff; border: 1px solid #dfe4ea; border-radius: 10px; }
section { margin-top: 16px; padding: 18px 22px; break-inside: avoid; }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(170px, 1fr)); gap: 12px; margin: 22px 0 0; }
.tiles div { padding: 12px 18px; }
.tiles dt { color: #5d6b7a; font-size: 13px; }
.tiles dd { margin: 0; font-size: 22px; font-weight: 600; font-variant-numeric: tabular-nums; }
.good dd { color: #1d7a4c; }
.bad dd { color: #b3372f; }
figure { margin: 12px 0 0; overflow-x: auto; }
figure > svg { display: block; width: 100%; min-width: 720px; height: auto; }
figure text { font-family: system-ui, "Segoe UI", Roboto, sans-serif; }
figure rect:has(title):hover { stroke: ${ink}; stroke-width: 1.5; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 8px 0 0; padding: 0; list-style: none; font-size: 13px; }
.legend svg { margin-right: 6px; vertical-align: -1px; }
.scroll { margin-top: 10px; max-height: 560px; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-size: 14px; overflow-wrap: normal; }
th, td { padding: 5px 12px; border-bottom: 1px solid #e8ecf0; text-align: left; }
th { position: sticky; top: 0; background: #f3f5f8; color: #4a5968; font-weight: 600; }
.figure { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.facts { display: grid; grid-template-columns: max-content 1fr; gap: 2px 24px; margin: 10px 0 0; font-size: 14px; }
.facts dt { color: #5d6b7a; }
.facts dd { margin: 0; }
details { margin-top: 10px; }
summary { color: ${accent}; cursor: pointer; }
section > ul { margin: 10px 0 0; padding-left: 20px; }
tr[hidden], .tools, .chooser, .replaced > :not(.alone), .replaced + .detail { display: none; }
.scripted .tools, .scripted .chooser { display: flex; flex-wrap: wrap; align-items: center; gap: 4px 12px; margin: 8px 0 0; }
.scripted .chooser { position: sticky; top: 0; z-index: 2; margin-top: 8px; padding: 8px 0; background: #f3f5f8; font-weight: 600; }
.tools input, .chooser select { width: 300px; max-width: 100%; padding: 5px 10px; border: 1px solid #c5cdd6; border-radius: 6px; background: #fff; color: inherit; font: inherit; font-weight: 400; }
.tools output, figcaption { color: #5d6b7a; font-size: 13.5px; }
[data-table] th button { all: unset; white-space: nowrap; }
[data-table] th button:focus-visible { outline: 2px solid ${accent}; }
.scripted [data-table] th, main:has([data-choice]) .legend li { cursor: pointer; }
.scripted [data-table] th button::after { content: " ↕"; opacity: 0.35; }
.scripted [data-table] [aria-sort=ascending] button::after { content: " ↑"; opacity: 1; }
.scripted [data-table] [aria-sort=descending] button::after { content: " ↓"; opacity: 1; }
.faded { opacity: 0.07; }
text.faded { opacity: 0; }
.notes { border-color: #e6c979; background: #fffaeb; }
@media print {
  .scripted .tools input, .scripted .chooser { display: none; }
  body { background: none; print-color-adjust: exact; }
  main { padding: 0; }
  .scroll { max-height: none; }
  figure > svg { min-width: 0; }
}
`;
