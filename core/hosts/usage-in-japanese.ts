// Japanese for the words that commander itself puts in help and in usage errors.
import type { Command } from 'commander';

const TITLES: Readonly<Record<string, string | undefined>> = {
  'Usage:': '使い方:',
  'Arguments:': '引数:',
  'Options:': 'オプション:',
  'Commands:': 'コマンド:',
};

const ERRORS: readonly (readonly [english: RegExp, japanese: string])[] = [
  [/error: unknown command ('.*')/, 'エラー: $1 というコマンドはありません。'],
  [/error: unknown option ('.*')/, 'エラー: $1 というオプションはありません。'],
  [/error: missing required argument ('.*')/, 'エラー: 引数 $1 を指定してください。'],
  [/error: required option ('.*') not specified/, 'エラー: オプション $1 を指定してください。'],
  [/error: option ('.*') argument missing/, 'エラー: オプション $1 の値を指定してください。'],
  [/error: option ('.*') argument ('.*') is invalid\. /, 'エラー: オプション $1 に $2 は指定できません。'],
  [
    /error: command-argument value ('.*') is invalid for argument ('.*')\. /,
    'エラー: 引数 $2 に $1 は指定できません。',
  ],
  [/error: option ('.*') cannot be used with option ('.*')/, 'エラー: オプション $1 と $2 は同時に指定できません。'],
  [/error: too many arguments.*/, 'エラー: 引数が多すぎます。'],
  [/Allowed choices are (.*)\./, '指定できる値は $1 です。'],
  [/Did you mean (?:one of )?(.*)\?/, 'もしかして: $1'],
];

/** Call it before commands are added, since they copy these settings. */
export function useJapaneseUsage(program: Command): void {
  program
    .helpOption('-h, --help', 'ヘルプを表示する')
    .helpCommand('help [command]', 'コマンドのヘルプを表示する')
    .configureHelp({ styleTitle: (title) => TITLES[title] ?? title })
    .configureOutput({
      outputError: (text, write) => write(ERRORS.reduce((said, [english, ja]) => said.replace(english, ja), text)),
    });
}
