/** Messages are shared with the command, whose flags are fields here or have no counterpart. */
const rewordings: [RegExp, string][] = [
  [/(?:give|with) --kind/g, 'choose it under Kind'],
  [/(?:give|with) --structure/g, 'add the structure file'],
  [/\.? "lotfan template" shows the sheets of each/g, ''],
  [/--set (?=\w+=)/g, 'the setting '],
  [/--method (?=\w)/g, 'the method '],
  [/(?:the )?--(formulation|plugin|freeze|start|gap|workers|time-limit)\b/g, 'the $1'],
];

export function withoutFlags(message: string): string {
  return rewordings.reduce((text, [flag, words]) => text.replace(flag, words), message);
}

/** "Week 12 plan.xlsx" for the job "data/Week 12.xlsx". */
export function downloadName(job: string, file: string): string {
  const stem = job
    .replace(/[/\\]+$/, '')
    .replace(/^.*[/\\]/, '')
    .replace(/(\.[a-z][a-z\d]{1,4})?(\.gz|\.bz2)?$/i, '')
    .replace(/[\p{C}<>:"|?*\s]+/gu, ' ');
  return `${[...stem].slice(0, 80).join('').trim()} ${file}`.trim();
}

/** As RFC 6266 has it, so that any name is safe in a header. */
export function attachment(name: string): string {
  const escaped = encodeURIComponent(name).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename*=UTF-8''${escaped}`;
}
