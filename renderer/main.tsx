// The page's entry point: gathers every feature's contribution and shows the window.
import './theme.css';
import './kit/kit.css';
import './frame/frame.css';
import './editor/editor.css';
import './welcome/welcome.css';
import { createRoot } from 'react-dom/client';
import { contribution as analysis } from './analysis/contribution.ts';
import { contribution as assistant } from './assistant/contribution.ts';
import { connect } from './client/connection.ts';
import { desktop } from './client/desktop.ts';
import { contribution as data } from './data/contribution.ts';
import { contribution as debugging } from './debugger/contribution.ts';
import { contribution as editor } from './editor/contribution.ts';
import { contribution as explorer } from './explorer/contribution.ts';
import { App } from './frame/app.tsx';
import { commandToShow, FRAME_COMMANDS, listenForShortcuts } from './frame/commands.ts';
import { register, runCommand } from './frame/contribution.tsx';
import { saveWindow, startSession } from './frame/session.ts';
import { ErrorState } from './kit/status.tsx';
import { contribution as problems } from './problems/contribution.ts';
import { contribution as refactor } from './refactor/contribution.ts';
import { contribution as reports } from './reports/contribution.ts';
import { contribution as sandbox } from './sandbox/contribution.ts';
import { contribution as search } from './search/contribution.ts';
import { contribution as settings } from './settings/contribution.ts';
import { contribution as testing } from './testing/contribution.ts';
import { contribution as welcome } from './welcome/contribution.ts';

// In the order of the activity bar and the menus.
const features = [
  welcome,
  explorer,
  search,
  problems,
  editor,
  analysis,
  assistant,
  testing,
  debugging,
  refactor,
  sandbox,
  data,
  reports,
  settings,
];
const viewCommands = features.flatMap(({ views = [] }) => views.map(commandToShow));
register([{ commands: FRAME_COMMANDS }, ...features, { commands: viewCommands }]);

connect();
listenForShortcuts();
desktop?.onCommand(runCommand);
desktop?.onClosing(saveWindow);
const root = createRoot(document.getElementById('root') ?? document.body);
startSession().then(
  (status) => root.render(<App status={status} />),
  (error: unknown) => root.render(<ErrorState error={error} onRetry={() => location.reload()} />),
);
