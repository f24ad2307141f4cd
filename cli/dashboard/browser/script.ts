import { formScript } from './form.ts';
import { refreshScript } from './refresh.ts';
import { trayScript } from './tray.ts';

const requests = `
const byId = (id) => document.getElementById(id);

function say(text) {
  const box = Object.assign(byId('message'), { textContent: text, hidden: !text });
  if (text) box.scrollIntoView({ block: 'nearest' });
}

/** Gives the server's answer, or as its refusal why there is none. */
async function ask(method, path, body) {
  const response = await fetch(path, { method, body }).catch(() => undefined);
  const answer = await response?.json().catch(() => ({}));
  if (response?.ok) return answer ?? {};
  const silence = response ? 'The server answered with error ' + response.status + '.' : 'The server does not answer.';
  return { refusal: answer?.detail ?? answer?.message ?? silence };
}

/** Keeps a button from being pressed twice. Disabling it would take its focus away. */
async function whileBusy(button, work) {
  if (button.ariaBusy) return;
  button.ariaBusy = 'true';
  say('');
  await work().finally(() => (button.ariaBusy = null));
}

document.addEventListener('click', ({ target }) => {
  const { method, path, body, confirm: question } = target.dataset;
  if (!path || (question && !confirm(question))) return;
  whileBusy(target, async () => {
    const isDeletion = method === 'DELETE';
    if (isDeletion) stopRefreshing();
    const { refusal } = await ask(method, path, isDeletion ? undefined : body);
    if (refusal) say(refusal);
    if (isDeletion && !refusal) location.assign('/');
    else await refresh();
  });
});
`;

/** All that runs in the browser, as one module. */
export const script = [requests, refreshScript, trayScript, formScript].join('');
