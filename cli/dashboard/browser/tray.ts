/** The files of the next job, which may come one by one, together or as a folder. */
export const trayScript = String.raw`
const roles = {
  table: /\.(csv|tsv|txt)$/i,
  model: /\.(mps|lp|core?)(\.gz|\.bz2)?$/i,
  part: /\.(dec|blk|block|smps|time?|sto|stoch)(\.gz|\.bz2)?$/i,
  whole: /^/,
};
const roleOf = (name) => Object.keys(roles).find((role) => roles[role].test(name));

const fileOf = (entry) => new Promise((resolve, reject) => entry.file(resolve, reject));

async function entriesIn(folder) {
  const [reader, entries] = [folder.createReader(), []];
  for (;;) {
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return entries;
    entries.push(...batch);
  }
}

class Tray {
  /** By name, each with its file and, if it was dropped, its entry in the file system. */
  items = new Map();
  folder = '';

  clear() {
    this.items.clear();
    this.folder = '';
  }

  /** Tables go with tables, and parts with a model; all else makes way. A folder is an instance by itself. */
  add(items, folder) {
    const coming = new Set(items.map(({ file }) => roleOf(file.name)));
    const held = [...this.items.keys()];
    const isOtherModel = items.some(({ file }) => roleOf(file.name) === 'model' && !this.items.has(file.name));
    const isSecondModel = isOtherModel && held.some((name) => roleOf(name) === 'model');
    const stays = { table: coming.has('table'), whole: false };
    stays.model = stays.part = !isSecondModel && !coming.has('table') && !coming.has('whole');
    for (const name of held) if (folder || !stays[roleOf(name)]) this.items.delete(name);
    if (this.items.size === 0) this.folder = folder ?? '';
    for (const item of items) if (!/^(\.|~\$)/.test(item.file.name)) this.items.set(item.file.name, item);
  }

  /** As the command does, it takes the files in a folder and none below. */
  addPicked(files) {
    const [folder] = files[0].webkitRelativePath.split('/');
    const own = files.filter(({ webkitRelativePath }) => webkitRelativePath.split('/').length <= 2);
    this.add(own.map((file) => ({ file })), folder || undefined);
  }

  async addDropped({ items }) {
    // The browser takes these back as soon as the event is over.
    const dropped = [...items].filter(({ kind }) => kind === 'file').map((item) => ({ file: item.getAsFile(), entry: item.webkitGetAsEntry() }));
    const folders = dropped.filter(({ entry }) => entry?.isDirectory).map(({ entry }) => entry);
    if (folders.length > 1) throw new Error('Drop one folder at a time: a folder is one instance.');
    for (const folder of folders) {
      const entries = (await entriesIn(folder)).filter(({ isFile }) => isFile);
      this.add(await Promise.all(entries.map(async (entry) => ({ entry, file: await fileOf(entry) }))), folder.name);
    }
    const loose = dropped.filter(({ entry }) => !entry?.isDirectory);
    if (loose.length > 0) this.add(loose);
  }

  /** Browsers refuse to read a file that was saved after it was chosen. One that was dropped can be opened anew. */
  async appendTo(data) {
    const lost = [];
    for (const [name, item] of this.items) {
      try {
        if (item.entry) item.file = await fileOf(item.entry);
        await item.file.slice(0, 1).arrayBuffer();
        data.append('files', item.file, name);
      } catch {
        lost.push(name);
      }
    }
    data.set('folder', this.folder);
    if (lost.length > 0) throw new Error(lost.join(', ') + ': this has been saved, moved or locked since it was chosen. Choose it again.');
  }
}
`;
