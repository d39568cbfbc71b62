// The names of the refactoring rules, apart from the rules so that listing them loads nothing else.

export const RULE_NAMES = [
  'remove-dead-code',
  'remove-commented-code',
  'add-scope-terminators',
  'if-to-evaluate',
  'flatten-nesting',
  'goto-to-perform',
  'extract-paragraph',
  'extract-subprogram',
  'name-condition',
] as const;

export type RuleName = (typeof RULE_NAMES)[number];
