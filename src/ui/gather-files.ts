/** Such as `.DS_Store` and `.git`: never data, and left out when a folder is read. */
const isHidden = (name: string) => name.startsWith('.');

/** Files of one name in two folders must be told apart in the report. The bytes are not copied. */
function namedByPath(file: File, path: string): File {
  return path === file.name ? file : new File([file], path, { lastModified: file.lastModified });
}

const byName = (a: File, b: File) => a.name.localeCompare(b.name, 'en', { numeric: true });

async function filesUnder(entry: FileSystemEntry): Promise<File[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((...settle) =>
      (entry as FileSystemFileEntry).file(...settle),
    );
    return [namedByPath(file, entry.fullPath.slice(1))];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: File[] = [];
  for (;;) {
    // Each call gives only the next hundred or so.
    const entries = await new Promise<FileSystemEntry[]>((...settle) =>
      reader.readEntries(...settle),
    );
    if (entries.length === 0) return files.sort(byName);
    const found = await Promise.all(entries.filter(({ name }) => !isHidden(name)).map(filesUnder));
    for (const file of found.flat()) files.push(file);
  }
}

/** The files of a drop or a paste, folders opened. Call it during the event, or they are gone. */
export async function filesOf(transfer: DataTransfer): Promise<File[]> {
  const found = [...transfer.items].map((item) => {
    const entry = item.webkitGetAsEntry();
    return entry?.isDirectory ? filesUnder(entry) : (item.getAsFile() ?? []);
  });
  return (await Promise.all(found)).flat();
}

/** The files of an input; of a folder, those that a drop of it would give. */
export function filesPicked(input: HTMLInputElement): File[] {
  const files = [...(input.files ?? [])];
  if (!input.webkitdirectory) return files;
  return files
    .filter((file) => !file.webkitRelativePath.split('/').slice(1).some(isHidden))
    .map((file) => namedByPath(file, file.webkitRelativePath))
    .sort(byName);
}
