import type { KindDescription } from '../../shared/instances/describe.ts';
import type { Job } from '../../shared/jobs/record.ts';
import { type Html, html } from '../../shared/report/page.ts';
import { messageBox } from './layout.ts';

export interface FormChoices {
  kinds: KindDescription[];
  /** The kinds that have one. */
  examples: string[];
  /** The job whose plan the new one begins from. */
  start?: Job & { canFreeze: boolean };
}

function field(label: string, control: Html): Html {
  return html`<label class="field"><span>${label}</span>${control}</label>`;
}

export function newJobForm({ kinds, examples, start }: FormChoices): Html {
  const cards = kinds
    .filter(({ name }) => examples.includes(name) && name === (start?.kind ?? name))
    .map(
      ({ name, summary }) =>
        html`<label class="example"><input type="radio" name="example" value="${name}"><b>${name}</b><span>${summary}</span></label>`,
    );
  const kindChoices = kinds.map(({ name, methodDetails }) => {
    const methods = Object.fromEntries(
      methodDetails.map(({ name: method, summary, settings }) => [method, { summary, settings }]),
    );
    return html`<option value="${name}" data-methods="${JSON.stringify(methods)}">${name}</option>`;
  });
  const usualSettings = Object.entries(start?.options.method === 'auto' ? start.options.settings : {}).map((pair) =>
    pair.join('='),
  );
  return html`<form id="new-job"><section>
${start && startBanner(start)}
<div class="sources">
<div><h2>Your files</h2><label id="drop"><input type="file" id="files" multiple>
<b>Drop files or a folder here, or browse</b><span>An Excel workbook, CSV tables, JSON, MPS, LP, SMPS or a benchmark's own format</span></label>
<label class="button"><input type="file" id="folder" webkitdirectory>Choose a folder</label>
<ul id="tray" aria-label="Chosen files"></ul></div>
<div><h2>Or an example</h2><div class="examples">${cards}</div></div>
</div>
${messageBox}
<div id="reading" role="status" hidden><p id="contents"></p><ul id="reader-notes"></ul></div>
<div class="settings">
${field('Kind', html`<select name="kind"><option value="">from the file</option>${kindChoices}</select>`)}
${field('Method', html`<select name="method"><option>auto</option></select>`)}
${field('Time limit in seconds', html`<input name="timeLimit" type="number" min="0.1" step="any" value="60" required>`)}
${field('Workers', html`<input name="workers" type="number" min="1" placeholder="automatic">`)}
<button class="primary">Solve</button>
</div>
<p id="method-summary" class="about"></p>
<details${usualSettings.length > 0 && html` open`}><summary>Name and settings</summary><div class="extras">
${field('Name of the job', html`<input name="name" maxlength="200">`)}
${field('Settings', html`<input name="settings" placeholder="name=value, name=value" value="${usualSettings.join(', ')}" autocapitalize="off" spellcheck="false">`)}
</div><dl id="known-settings" class="facts"></dl></details>
</section></form>`;
}

function startBanner({ id, name, canFreeze }: NonNullable<FormChoices['start']>): Html {
  return html`<div class="start"><input type="hidden" name="start" value="${id}">
<p>Starting from the plan of <a href="/dashboard/jobs/${id}">${name}</a>. Add the data as it is now, and the new job goes on from that plan. <a href="/">Start afresh instead</a></p>
${canFreeze && field('Periods to keep as planned', html`<input name="freeze" type="number" min="0" placeholder="none">`)}</div>`;
}
