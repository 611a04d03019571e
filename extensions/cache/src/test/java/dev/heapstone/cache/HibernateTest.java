package dev.heapstone.cache;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.Version;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.annotations.CacheConcurrencyStrategy;
import org.junit.jupiter.api.Test;

class HibernateTest extends CacheTestBase {
  @Entity(name = "Author")
  @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
  static class Author {
    @Id long id;
    @Version int version;
    String name;
    LocalDate born;

    @OneToMany(mappedBy = "author")
    @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
    List<Book> books = new ArrayList<>();
  }

  @Embeddable
  record Isbn(String prefix, int digits) {}

  @Entity(name = "Book")
  @org.hibernate.annotations.Cache(usage = CacheConcurrencyStrategy.READ_WRITE)
  static class Book {
    @EmbeddedId Isbn isbn;
    String title;
    @ManyToOne Author author;
  }

  /** Hibernate times its entries by the real clock, and closes the manager itself. */
  private SessionFactory factory() {
    return new org.hibernate.cfg.Configuration()
        .addAnnotatedClass(Author.class)
        .addAnnotatedClass(Book.class)
        .addProperties(settings())
        .buildSessionFactory();
  }

  private Properties settings() {
    Properties settings = new Properties();
    settings.put("hibernate.connection.url", "jdbc:h2:" + folder.resolve("database"));
    settings.put("hibernate.hbm2ddl.auto", "update");
    settings.put("hibernate.generate_statistics", "true");
    settings.put("hibernate.cache.use_query_cache", "true");
    settings.put("hibernate.cache.region.factory_class", "jcache");
    settings.put(
        "hibernate.javax.cache.cache_manager", HeapstoneCachingProvider.cacheManager(storage));
    settings.put("hibernate.javax.cache.missing_cache_strategy", "create");
    return settings;
  }

  private static String describe(Session session) {
    Author author = session.find(Author.class, 1L);
    List<String> titles =
        session
            .createQuery("select title from Book where author.id = :id", String.class)
            .setParameter("id", 1L)
            .setCacheable(true)
            .list();
    return author.name + " " + author.born + " " + author.books.get(0).title + " " + titles;
  }

  @Test
  void entitiesCollectionsAndQueriesNeedNoSqlAfterARestart() {
    try (SessionFactory factory = factory()) {
      factory.inTransaction(
          session -> {
            Author author = new Author();
            author.id = 1;
            author.name = "Jane";
            author.born = LocalDate.of(1775, 12, 16);
            Book book = new Book();
            book.isbn = new Isbn("978", 1);
            book.title = "Emma";
            book.author = author;
            session.persist(author);
            session.persist(book);
          });
      factory.inTransaction(session -> session.find(Author.class, 1L).name = "Jane Austen");
      assertThat(factory.fromSession(HibernateTest::describe))
          .isEqualTo("Jane Austen 1775-12-16 Emma [Emma]");
    }
    restart();
    try (SessionFactory factory = factory()) {
      assertThat(factory.fromSession(HibernateTest::describe))
          .isEqualTo("Jane Austen 1775-12-16 Emma [Emma]");
      assertThat(factory.getStatistics().getSecondLevelCacheHitCount()).isEqualTo(3);
      assertThat(factory.getStatistics().getQueryCacheHitCount()).isEqualTo(1);
      assertThat(factory.getStatistics().getPrepareStatementCount()).isZero();
    }
  }
}
