// A name with the icon of its kind.
import type { ReactNode } from 'react';
import { t } from '../kit/index.ts';
import { lookOf } from './kinds.ts';

export function KindName({ kind, children }: { kind: string; children: ReactNode }): ReactNode {
  const { icon: Icon, tone, label } = lookOf(kind);
  return (
    <span className={`kind-name tone-${tone}`} title={t(label)}>
      <Icon size={14} />
      <span className="ellipsis">{children}</span>
    </span>
  );
}
