// The first page, shown while no folder is open.
import { Folder, FolderOpen, Sparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import type { WorkbenchStatus } from '../client/types.ts';
import { runCommand } from '../frame/contribution.tsx';
import { Button } from '../kit/controls.tsx';
import { Section } from '../kit/layout.tsx';
import { baseName } from '../kit/source-link.tsx';
import logo from '../logo.svg';
import { LanguageChoice } from '../settings/appearance.tsx';
import { attempt } from '../state/overlays.ts';
import { t } from '../state/preferences.ts';
import { openFolder } from './folder-picker.tsx';
import { LOOP } from './loop.ts';

export function Welcome({ status }: { status: WorkbenchStatus }): ReactNode {
  return (
    <main className="welcome">
      <div className="welcome-language">
        <LanguageChoice />
      </div>
      <div className="welcome-body">
        <div className="welcome-brand">
          <img src={logo} alt="" width={60} height={60} />
          <div>
            <h1>Himotoku</h1>
            <p>{t({ en: 'Unravel the COBOL you did not write.', ja: '受け継いだ COBOL を、紐解く。' })}</p>
          </div>
        </div>
        <div className="row welcome-actions">
          <Button variant="primary" icon={FolderOpen} onClick={() => runCommand('folder.open')}>
            {t({ en: 'Open a folder…', ja: 'フォルダーを開く…' })}
          </Button>
          <Button icon={Sparkles} onClick={() => runCommand('folder.sample')}>
            {t({ en: 'Try the sample', ja: 'サンプルで試す' })}
          </Button>
        </div>
        <div className="loop">
          {LOOP.map(({ feature, icon: Icon, title, text }) => (
            <div key={feature} className="card">
              <Icon size={20} />
              <strong>{t(title)}</strong>
              <span className="muted">{t(text)}</span>
            </div>
          ))}
        </div>
        {status.recent.length > 0 && (
          <Section title={{ en: 'Recent folders', ja: '最近使ったフォルダー' }}>
            {status.recent.map((path) => (
              <button key={path} type="button" className="recent" onClick={() => attempt(() => openFolder(path))}>
                <Folder size={15} />
                <span className="link">{baseName(path)}</span>
                <span className="muted ellipsis">{path}</span>
              </button>
            ))}
          </Section>
        )}
        <p className="muted">
          {t({
            en: 'Your source stays on this machine unless you connect a model yourself.',
            ja: 'ご自身で AI モデルを設定しない限り、ソースがこの PC の外に出ることはありません。',
          })}{' '}
          v{status.version}
        </p>
      </div>
    </main>
  );
}
