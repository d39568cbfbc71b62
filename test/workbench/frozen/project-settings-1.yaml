# Sales system
version: 1
dialect: fujitsu # as compiled on the host
encoding: cp932
charset: ibm930
format: fixed
debugLines: true
libraries: [COPY/本番, COPY/旧]
exclude: [BACKUP]
entryPoints: [URI010]
ignoredFindings: [unused-data]
