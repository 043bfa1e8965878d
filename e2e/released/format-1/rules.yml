groups:
  - name: shop
    rules:
      - record: tank:level:sum
        expr: sum(tank_level)
      - alert: Full
        expr: tank_level > 5
