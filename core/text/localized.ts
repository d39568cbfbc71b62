// Text that users read, carried in both languages until a host chooses one.

export type Language = 'ja' | 'en';

export type Localized = Readonly<Record<Language, string>>;
