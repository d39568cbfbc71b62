// Lets the user pick a file of their own, to be read by the workbench.

export interface Upload {
  readonly name: string;
  readonly base64: string;
}

function read(file: File): Promise<Upload> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve({ name: file.name, base64: String(reader.result).split(',')[1] ?? '' });
    reader.onerror = () => reject(reader.error ?? new Error(file.name));
    reader.readAsDataURL(file);
  });
}

/** Resolves to undefined when the user cancels. */
export function pickFile(accept: string): Promise<Upload | undefined> {
  return new Promise((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file', accept });
    input.addEventListener('cancel', () => resolve(undefined));
    input.addEventListener('change', () => resolve(input.files?.[0] && read(input.files[0])));
    input.click();
  });
}
