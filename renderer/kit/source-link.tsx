// A link that opens a place in source.
import type { ReactNode } from 'react';
import { openLocation, type Place } from '../state/navigation.ts';

export function baseName(path: string): string {
  return path.split(/[\\/]/).findLast(Boolean) ?? path;
}

export function folderName(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function SourceLink({ location, children }: { location: Place; children?: ReactNode }): ReactNode {
  const line = location.line === undefined ? '' : `:${location.line}`;
  return (
    <button
      type="button"
      className="link"
      title={location.file + line}
      onClick={(event) => {
        event.stopPropagation();
        openLocation(location);
      }}
    >
      {children ?? baseName(location.file) + line}
    </button>
  );
}
