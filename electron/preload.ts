// Runs in the sandboxed page before its own code, and hands it the bridge. `ipcRenderer` itself is never exposed.
import { contextBridge, ipcRenderer } from 'electron';
import { CHANNELS, type DesktopBridge } from './bridge.ts';

const bridge: DesktopBridge = {
  chooseFolder: () => ipcRenderer.invoke(CHANNELS.chooseFolder),
  setAppearance: (appearance) => ipcRenderer.send(CHANNELS.appearance, appearance),
  onCommand: (listener) => void ipcRenderer.on(CHANNELS.command, (_event, id: string) => listener(id)),
  onClosing(listener) {
    const answer = (): void => ipcRenderer.send(CHANNELS.closing);
    ipcRenderer.on(CHANNELS.closing, () => void listener().then(answer, answer));
  },
};

contextBridge.exposeInMainWorld('himotokuDesktop', bridge);
