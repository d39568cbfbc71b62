// The names that users know encodings, character sets and reference formats by.
import type { CharsetName, Encoding, Localized, SourceText } from '../client/types.ts';

export const ENCODING_NAMES: Readonly<Record<Encoding, string>> = {
  utf8: 'UTF-8',
  utf16le: 'UTF-16 LE',
  utf16be: 'UTF-16 BE',
  cp932: 'Shift_JIS (CP932)',
  eucjp: 'EUC-JP',
  windows1252: 'Windows-1252',
  ibm037: 'EBCDIC 037',
  ibm1047: 'EBCDIC 1047',
  ibm930: 'EBCDIC 930',
  ibm939: 'EBCDIC 939',
  ibm1390: 'EBCDIC 1390',
  ibm1399: 'EBCDIC 1399',
};

const { cp932, utf8, ibm037, ibm1047, ibm930, ibm939 } = ENCODING_NAMES;
export const CHARSET_NAMES: Readonly<Record<CharsetName, string>> = {
  cp932,
  latin1: 'Latin-1',
  utf8,
  ibm037,
  ibm1047,
  ibm930,
  ibm939,
};

export const FORMAT_NAMES: Readonly<Record<NonNullable<SourceText['format']>, Localized>> = {
  fixed: { en: 'Fixed format', ja: '固定形式' },
  variable: { en: 'Variable format', ja: '可変形式' },
  free: { en: 'Free format', ja: '自由形式' },
};
