import { accent, ink } from '../../shared/report/style.ts';

/** What the dashboard adds to the style of the reports. */
export const style = `
[hidden] { display: none !important; }
main { padding-top: 26px; }
a { color: ${accent}; }
td a { font-weight: 600; text-decoration: none; }
td a:hover { text-decoration: underline; }
td { padding-block: 7px; }
#jobs .scroll { max-height: none; }
#jobs td { white-space: nowrap; }
.job { display: flex; align-items: center; gap: 10px; width: max-content; max-width: min(26em, 50vw); white-space: normal; overflow-wrap: anywhere; }
.job input { flex: none; width: 17px; height: 17px; margin: 0; accent-color: ${accent}; }
.foot { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; margin-top: 12px; }
.foot span { margin-right: auto; color: #5d6b7a; font-size: 13.5px; }
.foot .wanting { color: #8d2923; font-weight: 600; }
:focus-visible, label:has(input:is([type=file], [type=radio]):focus-visible) { outline: 2px solid ${accent}; outline-offset: 2px; }
nav { background: ${ink}; color: #aab6c3; }
nav div { display: flex; flex-wrap: wrap; align-items: center; gap: 0 26px; max-width: 1180px; margin: 0 auto; padding: 0 24px; }
nav a { padding: 14px 0 11px; border-bottom: 3px solid transparent; color: #cfd8e1; text-decoration: none; }
nav a[aria-current] { border-color: #7fb2dd; color: #fff; }
nav .brand { display: flex; align-items: center; gap: 9px; margin-right: 10px; color: #fff; font-size: 18px; font-weight: 700; }
nav img { width: 26px; height: 26px; }
nav span { margin-left: auto; font-size: 13px; }
#offline { margin: 0; padding: 8px; background: #fdf1d3; text-align: center; }
header + form section, header + [data-live] section { margin-top: 22px; }
button, .button, select, .field input { height: 38px; padding: 0 14px; border: 1px solid #c5ced8; border-radius: 8px; background: #fff; color: inherit; font: inherit; }
button, .button { display: inline-flex; align-items: center; justify-content: center; font-size: 14px; font-weight: 600; text-decoration: none; white-space: nowrap; cursor: pointer; }
button:hover, .button:hover { border-color: ${accent}; }
select:disabled { background: #f3f5f8; }
button[aria-busy] { opacity: 0.6; cursor: progress; }
.primary { border-color: ${accent}; background: ${accent}; color: #fff; }
.toolbar { display: flex; flex-wrap: wrap; align-items: center; justify-content: space-between; gap: 10px; min-height: 38px; margin-bottom: 16px; }
.actions { display: flex; flex: 1 1 300px; flex-wrap: wrap; justify-content: end; gap: 6px; }
.actions > * { padding: 0 10px; font-size: 13px; }
.badge { padding: 2px 10px; border-radius: 20px; background: #e2e7ed; color: #4a5968; font-size: 13px; font-weight: 600; white-space: nowrap; }
.toolbar .badge { padding: 5px 14px; font-size: 14px; }
.badge:is(.running, .stopping) { background: #d9eaf8; color: #235177; }
.badge:is(.optimal, .feasible, .finished) { background: #daf0e2; color: #17643e; }
.badge:is(.failed, .infeasible, .unbounded, .no-solution) { background: #fbe0dd; color: #9c2d26; }
.alert { scroll-margin: 16px; margin: 16px 0; padding: 12px 16px; border: 1px solid #efc1bd; border-radius: 8px; background: #fdf2f1; color: #8d2923; white-space: pre-wrap; }
.progress { display: flex; align-items: center; gap: 14px; margin: 16px 0; color: #5d6b7a; font-size: 13.5px; font-variant-numeric: tabular-nums; }
progress { flex: 1; height: 8px; overflow: hidden; border: 0; border-radius: 4px; background: #dfe4ea; appearance: none; }
progress::-webkit-progress-bar { background: #dfe4ea; }
progress::-webkit-progress-value { background: ${accent}; }
progress::-moz-progress-bar { background: ${accent}; }
.sources { display: grid; grid-template-columns: minmax(0, 1fr) minmax(0, 2.3fr); gap: 24px; }
.sources > div { display: flex; flex-direction: column; gap: 10px; }
.sources label { position: relative; display: flex; flex-direction: column; border-radius: 8px; cursor: pointer; }
.sources input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; opacity: 0; cursor: pointer; }
.sources span { color: #5d6b7a; font-size: 13px; line-height: 1.35; }
#drop { flex: 1; justify-content: center; gap: 6px; padding: 24px; border: 2px dashed #b9c4d0; text-align: center; }
.sources .button { flex: none; }
#tray { display: flex; flex-wrap: wrap; gap: 6px; max-height: 150px; margin: 0; padding: 0; overflow: auto; list-style: none; }
#tray:empty { display: none; }
#tray li { display: flex; align-items: center; padding-left: 10px; border-radius: 8px; background: #eef5fb; }
#tray span { color: inherit; }
#tray button { flex: none; width: 30px; height: 30px; padding: 0; border: 0; background: none; font-size: 17px; outline-offset: -2px; }
#reading, .start { padding: 12px 16px; border-radius: 8px; background: #eef5fb; font-size: 14px; }
#reading { margin-top: 16px; }
#reading p, .start p { margin: 0; }
#reading ul { margin: 0; padding-left: 20px; color: #7a5412; }
.start { display: flex; flex-wrap: wrap; align-items: center; gap: 10px 24px; margin-bottom: 16px; }
.start p { flex: 1 1 300px; }
.extras { display: grid; grid-template-columns: repeat(auto-fit, minmax(220px, 1fr)); gap: 12px; margin-top: 8px; }
.examples { display: grid; grid-template-columns: repeat(auto-fill, minmax(220px, 1fr)); gap: 10px; max-height: 340px; overflow: auto; }
.example { padding: 10px 14px; border: 1px solid #dfe4ea; }
.example:hover, #drop:hover { border-color: ${accent}; }
.example:has(:checked), #drop.filled, .dragging #drop { border-color: ${accent}; background: #eef5fb; }
.settings { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); align-items: end; gap: 12px; margin-top: 20px; padding-top: 16px; border-top: 1px solid #e8ecf0; }
.field { display: grid; grid-template-columns: minmax(0, 1fr); gap: 3px; }
.field span { color: #5d6b7a; font-size: 13px; }
#method-summary { margin-top: 8px; }
#method-summary:empty { display: none; }
@media (max-width: 760px) {
  main { padding-inline: 12px; }
  section { padding-inline: 14px; }
  h1 { font-size: 24px; }
  .actions { justify-content: start; }
  th, td { padding-inline: 7px; }
  [data-table] th button { white-space: normal; }
  nav div { gap: 0 18px; padding: 0 12px; }
  nav span, .sources:has(.filled) > :last-child { display: none; }
  .sources { grid-template-columns: minmax(0, 1fr); }
  .tiles, .settings { grid-template-columns: repeat(2, minmax(0, 1fr)); }
  .tiles div { padding-inline: 12px; }
  .tiles dd { font-size: 18px; }
  .settings button { grid-column: 1 / -1; }
}
@media print { nav, .toolbar { display: none; } }
`;
