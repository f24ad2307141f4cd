/** All that runs in the browser: it keeps the live parts of a page fresh, and sends the form and the buttons' requests. */
export const script = `
const byId = (id) => document.getElementById(id);
const shown = new Map([...document.querySelectorAll('[data-live]')].map((part) => [part.id, part.innerHTML]));
let timer;
let refreshes = 0;

function refreshLater(seconds) {
  if (seconds) timer = setTimeout(() => (document.hidden ? refreshLater(seconds) : refresh()), 1000 * seconds);
}

async function refresh() {
  clearTimeout(timer);
  const turn = ++refreshes;
  const response = await fetch(location.href).catch(() => undefined);
  const text = response?.ok && (await response.text().catch(() => undefined));
  if (turn !== refreshes) return;
  if (response?.status === 404) return location.reload();
  byId('offline').hidden = Boolean(text);
  if (!text) return refreshLater(2);
  const page = new DOMParser().parseFromString(text, 'text/html');
  for (const part of page.querySelectorAll('[data-live]')) {
    // A part that has not changed keeps its focus, its selection and any click in progress.
    if (shown.get(part.id) === part.innerHTML) continue;
    shown.set(part.id, part.innerHTML);
    byId(part.id).replaceWith(part);
  }
  refreshLater(Number(page.body.dataset.refresh));
}

function say(text) {
  Object.assign(byId('message'), { textContent: text, hidden: !text });
}

/** Gives the answer, or says why there is none. */
async function send(method, path, body, button) {
  say('');
  button.disabled = true;
  const response = await fetch(path, { method, body }).catch(() => undefined);
  const answer = await response?.json().catch(() => ({}));
  button.disabled = false;
  if (response?.ok) return answer;
  say(answer?.detail ?? answer?.message ?? 'The server does not answer.');
}

document.addEventListener('click', async ({ target }) => {
  const { method, path, body, confirm: question } = target.dataset;
  if (!path || (question && !confirm(question))) return;
  if (method !== 'DELETE') return send(method, path, body, target).then(refresh);
  ++refreshes;
  if (await send(method, path, undefined, target)) location.assign('/');
});

function setUp(form) {
  const { files, kind, method } = form.elements;
  const solve = form.querySelector('button');
  const invitation = byId('chosen').textContent;
  const methods = () => JSON.parse(kind.selectedOptions[0].dataset.methods);

  function showChoice(kindName) {
    const names = [...files.files].map(({ name }) => name);
    byId('chosen').textContent = names.join(', ') || invitation;
    byId('drop').classList.toggle('filled', names.length > 0);
    kind.value = kindName;
    const wanted = method.value;
    method.replaceChildren(...Object.keys(methods()).map((name) => new Option(name, name, false, name === wanted)));
    const summary = methods()[method.value];
    byId('method-summary').textContent = summary && method.value + ': ' + summary;
  }

  async function checkFiles(kindName) {
    if (files.files.length === 0) return showChoice(kindName);
    for (const example of form.querySelectorAll('[name=example]')) example.checked = false;
    showChoice(kindName);
    const answer = await send('POST', '/dashboard/check', new FormData(form), solve);
    if (answer && files.files.length > 0) showChoice(answer.kind);
  }

  form.addEventListener('change', ({ target }) => {
    if (target === files) return checkFiles('');
    if (target === kind) return checkFiles(kind.value);
    if (target.name !== 'example') return showChoice(kind.value);
    files.value = '';
    say('');
    showChoice(target.value);
  });
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const answer = await send('POST', '/dashboard/jobs', new FormData(form), solve);
    if (answer) location.assign(answer.location);
  });
  for (const type of ['dragover', 'dragleave', 'drop']) {
    document.addEventListener(type, (event) => {
      event.preventDefault();
      form.classList.toggle('dragging', type === 'dragover');
      if (type !== 'drop' || event.dataTransfer.files.length === 0) return;
      files.files = event.dataTransfer.files;
      checkFiles('');
    });
  }
  // Going back restores the fields, but not what follows from them.
  addEventListener('pageshow', () => showChoice(kind.value));
}

if (byId('new-job')) setUp(byId('new-job'));
refreshLater(Number(document.body.dataset.refresh));
`;
