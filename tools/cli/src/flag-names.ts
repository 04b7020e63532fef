// The messages of the libraries name their options and functions. The command's user knows them as flags.
const FLAG_OF: Record<string, string> = {
  "`array`": "--array",
  "`background`": "--background",
  '`background: "black"`': "--background black",
  "`band`": "--band",
  "`create: true`": "vl search add",
  "`labels`": "--labels",
  "`split`": "--split",
  "`prune`": "--prune",
  "`header: false`": "--no-header",
  "`header: true`": "--header",
  "`images`": "--images",
  "`label`": "--label",
  "`readVolume`": "vl mser --volume",
  "`rowNames: true`": "--row-names",
};

export function withFlagNames(message: string): string {
  return Object.entries(FLAG_OF).reduce((text, [option, flag]) => text.replaceAll(option, flag), message);
}
