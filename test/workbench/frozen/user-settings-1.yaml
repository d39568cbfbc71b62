version: 1
language: ja
theme: dark
externalLibraries:
  D:\資産\販売: [D:\資産\共通]
