// The commands that open the window, or serve it for a browser.
import type { Command } from 'commander';
import { addCommand, numberBetween, requestedLanguage, say, stateDirectoryOption } from '../frame.ts';

interface WindowOptions {
  readonly stateDir?: string;
  readonly port?: number;
}

export function register(program: Command): void {
  const folder = say({ en: 'folder of source', ja: 'ソースのフォルダー' });
  addCommand(program, 'open', { en: 'Open the desktop window', ja: 'デスクトップのウィンドウを開く' })
    .argument('[dir]', folder)
    .addOption(stateDirectoryOption())
    .action(async (dir: string | undefined, options: WindowOptions) => {
      const { openWindow } = await import('../launch/launch.ts');
      await openWindow({ folder: dir, stateDirectory: options.stateDir, language: requestedLanguage() });
    });

  addCommand(program, 'serve', {
    en: 'Serve the window on this machine and print its URL',
    ja: 'このマシン内でウィンドウを配信し、URL を表示する',
  })
    .argument('[dir]', folder)
    .option('--port <n>', say({ en: 'port to listen on', ja: '待ち受けるポート' }), numberBetween(0, 65535))
    .addOption(stateDirectoryOption())
    .action(async (dir: string | undefined, { stateDir, port }: WindowOptions) => {
      const { serveUntilStopped } = await import('../launch/launch.ts');
      await serveUntilStopped({ folder: dir, stateDirectory: stateDir, language: requestedLanguage(), port });
    });
}
