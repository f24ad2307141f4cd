/** The form for a new job. Its files are checked whenever they change. */
export const formScript = `
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function setUp(form) {
  const { kind, method, name } = form.elements;
  const tray = new Tray();
  const example = () => form.querySelector('[name=example]:checked');
  /** What the user has asked for outlasts the files. */
  const wanted = { kind: '', method: 'auto' };
  /** What the server has made of the files. */
  let read = {};
  let checks = 0;

  function show() {
    kind.value = example()?.value ?? read.kind ?? wanted.kind;
    kind.disabled = Boolean(example());
    // Until the kind is known, any method may turn out to be right.
    const methods = kind.value ? JSON.parse(kind.selectedOptions[0].dataset.methods) : { auto: {}, [wanted.method]: {} };
    method.replaceChildren(...Object.keys(methods).map((each) => new Option(each, each, false, each === wanted.method)));
    const { summary, settings = {} } = methods[method.value];
    const lack = method.value === wanted.method ? '' : kind.value + ' has no method ' + wanted.method + '. ';
    byId('method-summary').textContent = lack + (summary ? method.value + ': ' + summary : '');
    byId('known-settings').replaceChildren(
      ...Object.entries(settings).flatMap(([setting, about]) => [element('dt', {}, setting), element('dd', {}, about)]),
    );
    name.placeholder = example() ? example().value + ' example' : (read.name ?? '');
    byId('drop').classList.toggle('filled', tray.items.size > 0);
    byId('tray').replaceChildren(
      ...[...tray.items.keys()].map((file) =>
        element('li', {}, element('span', {}, file), element('button', { type: 'button', ariaLabel: 'Remove ' + file, value: file }, '×')),
      ),
    );
    byId('reading').hidden = !read.kind;
    byId('contents').textContent = read.contents ?? '';
    byId('reader-notes').replaceChildren(...(read.notes ?? []).map((note) => element('li', {}, note)));
  }

  async function post(path) {
    const data = new FormData(form);
    data.set('kind', wanted.kind);
    return tray.appendTo(data).then(() => ask('POST', path, data), ({ message }) => ({ refusal: message }));
  }

  /** Forgets the last reading, and any that is still on its way. */
  function forget() {
    read = {};
    say('');
    show();
    return ++checks;
  }

  async function check() {
    const turn = forget();
    if (tray.items.size === 0) return tray.folder && say(tray.folder + ': this folder holds no files.');
    const answer = await post('/dashboard/check');
    if (turn !== checks) return;
    read = answer;
    show();
    say(answer.refusal ?? '');
  }

  function takeFiles() {
    if (example()) example().checked = false;
    check();
  }

  form.addEventListener('change', ({ target }) => {
    if (target.type === 'file' && target.files.length > 0) {
      tray.addPicked([...target.files]);
      // So that the same file can be chosen again, once it is corrected.
      target.value = '';
      takeFiles();
    } else if (target.name === 'example') {
      tray.clear();
      wanted.kind = '';
      forget();
    } else if (target === kind || target === method) {
      wanted[target.name] = target.value;
      if (target === kind) check();
      else show();
    }
  });
  byId('tray').addEventListener('click', ({ target }) => {
    if (!tray.items.delete(target.value)) return;
    if (tray.items.size === 0) tray.clear();
    byId('files').focus();
    check();
  });
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    whileBusy(form.querySelector('.primary'), async () => {
      const answer = await post('/dashboard/jobs');
      if (answer.refusal) say(answer.refusal);
      else location.assign(answer.location);
    });
  });
  for (const type of ['dragover', 'dragleave', 'drop']) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes('Files')) return;
      event.preventDefault();
      form.classList.toggle('dragging', type === 'dragover');
      if (type === 'drop') tray.addDropped(event.dataTransfer).then(takeFiles, ({ message }) => say(message));
    });
  }
  // Going back restores the fields, but not what follows from them.
  addEventListener('pageshow', show);
}

if (byId('new-job')) setUp(byId('new-job'));

byId('compare')?.addEventListener('submit', (event) => {
  const isEnough = new FormData(event.target).getAll('jobs').length > 1;
  byId('compare-hint').classList.toggle('wanting', !isEnough);
  if (!isEnough) event.preventDefault();
});
`;
