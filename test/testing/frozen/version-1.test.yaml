# A suite in format version 1. Every later release must read it and pass it, so it is never changed.
version: 1
program: MAIN
generated: { seed: 1, runs: 10 }
tests:
  - name: a gold customer gets 10% off, rounded
    given:
      clock: 2024-04-01T09:30:00
      files:
        ORDERS:
          - { ORDER-CUSTOMER: 0007, AMOUNT: 1005 }
          - { ORDER-CUSTOMER: 8, AMOUNT: { hex: 0000020C } }
        CUSTDD:
          - { CUSTOMER-ID: 7, CUSTOMER-NAME: ANN, GRADE: G }
    expect:
      returnCode: 4
      files:
        BILLS:
          - { BILL-NAME: ANN, BILL-AMOUNT: 905, OTHER: initial }
      calls: []
      display: [REJECTED 001]

  - name: a failed read abends
    given:
      faults:
        ORDERS: [{ operation: read, nth: 1, status: 30 }]
    expect:
      abend: U0012

  - name: the price of a small order
    perform: PRICE
    given:
      fields: { AMOUNT OF AN-ORDER: -20, BILL-NAME: { text: AB, fill: low-values } }
    expect:
      fields: { BILL-AMOUNT: -20, 'BILL (1:3)': { hex: '414200' } }

  - name: a stubbed price
    given:
      files: { ORDERS: [{}], CUSTOMERS: [{}] }
      stubs: { PRICE: { BILL-AMOUNT: 5 } }
    expect:
      files: { BILLS: [{ BILL-AMOUNT: 5 }] }
