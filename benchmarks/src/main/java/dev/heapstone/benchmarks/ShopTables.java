package dev.heapstone.benchmarks;

import dev.heapstone.benchmarks.Shop.Address;
import dev.heapstone.benchmarks.Shop.Customer;
import dev.heapstone.benchmarks.Shop.Line;
import dev.heapstone.benchmarks.Shop.Order;
import dev.heapstone.benchmarks.Shop.Product;
import dev.heapstone.benchmarks.Shop.Status;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** A {@link Shop} in {@link Sqlite}. */
final class ShopTables {
  private ShopTables() {}

  static void write(Shop shop, Sqlite database) throws SQLException {
    IdentityHashMap<Customer, Integer> ids = new IdentityHashMap<>();
    try (var products =
            database.create("product", "id integer primary key", "title", "cents", "stock");
        var tags = database.create("tag", "product", "text");
        var customers =
            database.create(
                "customer",
                "id integer primary key",
                "name",
                "email",
                "born",
                "street",
                "city",
                "postcode");
        var orders =
            database.create("orders", "id integer primary key", "customer", "placed", "status");
        var lines = database.create("line", "orders", "product", "quantity", "cents")) {
      for (Product product : shop.products) {
        products.add(
            product.number,
            product.title,
            product.price.unscaledValue().longValue(),
            product.stock);
        for (String tag : product.tags) {
          tags.add(product.number, tag);
        }
      }
      for (Customer customer : shop.customers.values()) {
        Address address = customer.address;
        customers.add(
            ids.size(),
            customer.name,
            customer.email,
            customer.born.toEpochDay(),
            address.street(),
            address.city(),
            address.postcode());
        ids.put(customer, ids.size());
      }
      for (Order order : shop.orders) {
        orders.add(
            order.number,
            ids.get(order.customer),
            order.placed.toEpochMilli(),
            order.status.name());
        for (Line line : order.lines) {
          lines.add(
              order.number,
              line.product().number,
              line.quantity(),
              line.price().unscaledValue().longValue());
        }
      }
    }
  }

  static Shop read(Sqlite database) throws SQLException {
    Shop shop = new Shop();
    List<Customer> customers = new ArrayList<>();
    database.forEachRow(
        "product",
        row ->
            shop.products.add(
                new Product(
                    row.getLong(1),
                    row.getString(2),
                    BigDecimal.valueOf(row.getLong(3), 2),
                    row.getInt(4))));
    database.forEachRow("tag", row -> shop.products.get(row.getInt(1)).tags.add(row.getString(2)));
    database.forEachRow(
        "customer",
        row ->
            customers.add(
                new Customer(
                    row.getString(2),
                    row.getString(3),
                    LocalDate.ofEpochDay(row.getLong(4)),
                    new Address(row.getString(5), row.getString(6), row.getInt(7)))));
    customers.forEach(customer -> shop.customers.put(customer.email, customer));
    database.forEachRow(
        "orders",
        row ->
            shop.orders.add(
                new Order(
                    row.getLong(1),
                    customers.get(row.getInt(2)),
                    Instant.ofEpochMilli(row.getLong(3)),
                    Status.valueOf(row.getString(4)))));
    database.forEachRow(
        "line",
        row ->
            shop.orders
                .get(row.getInt(1))
                .lines
                .add(
                    new Line(
                        shop.products.get(row.getInt(2)),
                        row.getInt(3),
                        BigDecimal.valueOf(row.getLong(4), 2))));
    return shop;
  }
}
