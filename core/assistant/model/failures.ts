// What users are told when a model cannot be used.
import { InputError } from '../../text/diagnostic.ts';

const MESSAGES = {
  'no-model': {
    en: 'This needs a model. Choose one under Settings, or set HIMOTOKU_ENDPOINT and HIMOTOKU_MODEL.',
    ja: 'この機能にはモデルが必要です。設定画面で選ぶか、HIMOTOKU_ENDPOINT と HIMOTOKU_MODEL を設定してください。',
  },
  'model-key': {
    en: 'The service did not accept the key. Check the key, and that it may use this model.',
    ja: 'キーが受け付けられませんでした。キーと、このモデルの利用権限を確認してください。',
  },
  'model-not-found': {
    en: 'The service has no such model or address. Check the endpoint and the model name.',
    ja: 'モデルまたはアドレスが見つかりません。接続先とモデル名を確認してください。',
  },
  'model-unreachable': {
    en: 'The service could not be reached. Check the endpoint, and that the server is running.',
    ja: 'サービスに接続できません。接続先と、サーバーが起動していることを確認してください。',
  },
  'model-timeout': {
    en: 'The service did not answer in time. Try again, or raise timeoutSeconds in the assistant settings.',
    ja: '時間内に応答がありませんでした。再試行するか、アシスタントの設定で timeoutSeconds を増やしてください。',
  },
  'model-rate-limit': {
    en: 'The service is limiting requests. Wait, and try again.',
    ja: 'サービスの利用制限に達しました。しばらく待ってから再試行してください。',
  },
  'model-quota': {
    en: 'The account has no quota or credit left.',
    ja: 'アカウントの利用枠または残高がありません。',
  },
  'model-context': {
    en: 'The request is too long for this model. Lower contextTokens in the assistant settings.',
    ja: 'このモデルには要求が長すぎます。アシスタントの設定で contextTokens を小さくしてください。',
  },
  'model-budget': {
    en: 'This does not fit the token budget. Choose a smaller part, or raise contextTokens in the assistant settings.',
    ja: 'トークンの上限に収まりません。範囲を小さくするか、アシスタントの設定で contextTokens を増やしてください。',
  },
  'model-no-tools': {
    en: 'Questions about the system need a model and a server that support tool calls.',
    ja: 'システムへの質問には、ツール呼び出しに対応したモデルとサーバーが必要です。',
  },
  'model-refused': { en: 'The model declined to answer.', ja: 'モデルが回答を拒否しました。' },
  'model-empty': { en: 'The model sent an empty reply.', ja: 'モデルの応答が空でした。' },
  'model-truncated': {
    en: 'The reply was cut short. Choose a smaller part, or raise replyTokens in the assistant settings.',
    ja: '応答が途中で切れました。範囲を小さくするか、アシスタントの設定で replyTokens を増やしてください。',
  },
  'model-interrupted': {
    en: 'The connection ended before the reply did. Try again.',
    ja: '応答の途中で接続が切れました。再試行してください。',
  },
  'model-bad-reply': {
    en: 'The model did not reply in the form that was asked for.',
    ja: 'モデルの応答が、指定した形式になっていません。',
  },
  'model-adapter': { en: 'The adapter module could not be used.', ja: 'アダプターのモジュールを使用できません。' },
  'model-declined': { en: 'The request was not sent.', ja: '要求は送信しませんでした。' },
  'model-failed': { en: 'The service reported an error.', ja: 'サービスがエラーを返しました。' },
} as const;

export type FailureCode = keyof typeof MESSAGES;

const LONGEST_DETAIL = 400;

/** `detail` is the service's or the model's own words. */
export function modelFailure(code: FailureCode, detail?: string): InputError {
  const suffix = detail ? ` (${detail.slice(0, LONGEST_DETAIL)})` : '';
  return new InputError(code, { en: MESSAGES[code].en + suffix, ja: MESSAGES[code].ja + suffix });
}

export function isModelFailure(error: unknown): error is InputError {
  return error instanceof InputError && Object.hasOwn(MESSAGES, error.code);
}
