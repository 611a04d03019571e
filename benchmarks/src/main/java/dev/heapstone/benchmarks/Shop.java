package dev.heapstone.benchmarks;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Customers, products and orders: many records and decimals, and no cycle. */
final class Shop implements Model {
  enum Status {
    OPEN,
    PAID,
    SHIPPED,
    RETURNED
  }

  record Address(String street, String city, int postcode) {}

  record Line(Product product, int quantity, BigDecimal price) {}

  static final class Product {
    final long number;
    final String title;
    final BigDecimal price;
    final List<String> tags = new ArrayList<>();
    int stock;

    Product(long number, String title, BigDecimal price, int stock) {
      this.number = number;
      this.title = title;
      this.price = price;
      this.stock = stock;
    }
  }

  static final class Customer {
    final String name;
    final String email;
    final LocalDate born;
    final Address address;

    Customer(String name, String email, LocalDate born, Address address) {
      this.name = name;
      this.email = email;
      this.born = born;
      this.address = address;
    }
  }

  static final class Order {
    final long number;
    final Customer customer;
    final Instant placed;
    final Status status;
    final List<Line> lines = new ArrayList<>();

    Order(long number, Customer customer, Instant placed, Status status) {
      this.number = number;
      this.customer = customer;
      this.placed = placed;
      this.status = status;
    }
  }

  final List<Product> products = new ArrayList<>();
  final Map<String, Customer> customers = new HashMap<>();
  final List<Order> orders = new ArrayList<>();

  static Shop generate(int objects, Dice dice) {
    Shop shop = new Shop();
    for (int i = 0; i < objects / 50; i++) {
      Product product = new Product(i, dice.words(4), dice.amount(), dice.below(500));
      for (int left = 3; left > 0; left--) {
        product.tags.add(dice.words(1));
      }
      shop.products.add(product);
    }
    List<Customer> all = new ArrayList<>();
    for (int i = 0; i < objects / 20; i++) {
      all.add(
          new Customer(
              dice.words(2),
              "customer" + i + "@example.org",
              dice.date(),
              new Address(dice.words(2), dice.words(1), dice.below(100_000))));
      shop.customers.put(all.get(i).email, all.get(i));
    }
    for (int i = 0; i < objects * 0.172; i++) {
      Order order =
          new Order(i, dice.pick(all), dice.instant(), dice.pick(List.of(Status.values())));
      for (int left = 1 + dice.below(5); left > 0; left--) {
        order.lines.add(new Line(dice.pick(shop.products), 1 + dice.below(9), dice.amount()));
      }
      shop.orders.add(order);
    }
    return shop;
  }

  @Override
  public void addTo(Checksum sum) {
    sum.count(4);
    for (Product product : products) {
      sum.count(2).add(product.number).add(product.title).add(product.price);
      sum.add(product.tags).add(product.stock);
    }
    for (int i = 0; i < customers.size(); i++) {
      Customer customer = requireNonNull(customers.get("customer" + i + "@example.org"));
      Address address = customer.address;
      sum.count(2).add(customer.name).add(customer.email).add(customer.born);
      sum.add(address.street()).add(address.city()).add(address.postcode());
    }
    for (Order order : orders) {
      sum.count(2).add(order.number).add(order.placed).add(order.status).add(order.customer.email);
      sum.add(order.customer == customers.get(order.customer.email));
      for (Line line : order.lines) {
        sum.count(1).add(line.product().number).add(line.quantity()).add(line.price());
        sum.add(line.product() == products.get((int) line.product().number));
      }
    }
  }

  @Override
  public Object changeOne() {
    products.get(0).stock++;
    return products.get(0);
  }
}
