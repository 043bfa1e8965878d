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

/** Opens the browser's picker. Resolves to undefined when it is dismissed. */
export function chooseFiles(kind: 'files' | 'folder'): Promise<File[] | undefined> {
  const input = document.createElement('input');
  Object.assign(input, {
    type: 'file',
    multiple: true,
    hidden: true,
    webkitdirectory: kind === 'folder',
  });
  document.body.append(input);
  return new Promise<File[] | undefined>((resolve) => {
    input.oncancel = () => resolve(undefined);
    input.onchange = () => {
      const files = [...(input.files ?? [])];
      if (kind === 'files') return resolve(files);
      const shown = files.filter(
        (file) => !file.webkitRelativePath.split('/').slice(1).some(isHidden),
      );
      resolve(shown.map((file) => namedByPath(file, file.webkitRelativePath)).sort(byName));
    };
    input.click();
  }).finally(() => input.remove());
}
