package dev.heapstone.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.storage.StorageManager;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.cache.configuration.MutableConfiguration;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.CacheEvict;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.jcache.JCacheCacheManager;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

class SpringTest extends CacheTestBase {
  record Quote(String book, BigDecimal price) {}

  static class Prices {
    static final List<String> asked = new ArrayList<>();

    @Cacheable("quotes")
    public Quote quote(String book, int copies) {
      asked.add(book);
      return copies == 0
          ? null
          : new Quote(book, new BigDecimal("8.50").multiply(BigDecimal.valueOf(copies)));
    }

    @Cacheable(cacheNames = "quotes", sync = true)
    public List<String> titles() {
      asked.add("titles");
      return List.of("Emma");
    }

    @CacheEvict("quotes")
    public void reprice(String book, int copies) {}
  }

  @Configuration
  @EnableCaching
  static class Caches {
    @Bean
    javax.cache.CacheManager caches(StorageManager storage) {
      var caches = HeapstoneCachingProvider.cacheManager(storage);
      caches.createCache("quotes", new MutableConfiguration<>());
      return caches;
    }

    @Bean
    JCacheCacheManager cacheManager(javax.cache.CacheManager caches) {
      return new JCacheCacheManager(caches);
    }
  }

  private void inApplication(Consumer<Prices> work) {
    try (var context = new AnnotationConfigApplicationContext()) {
      context.getBeanFactory().registerSingleton("storage", storage);
      context.register(Caches.class, Prices.class);
      context.refresh();
      Prices.asked.clear();
      work.accept(context.getBean(Prices.class));
    }
  }

  @Test
  void aCacheableMethodIsNotCalledAgainAfterARestart() {
    Consumer<Prices> questions =
        prices -> {
          assertThat(prices.quote("Emma", 2)).isEqualTo(new Quote("Emma", new BigDecimal("17.00")));
          assertThat(prices.quote("Ivanhoe", 0)).isNull();
          assertThat(prices.quote("Dracula", 1)).isNotNull();
          assertThat(prices.titles()).containsExactly("Emma");
        };
    inApplication(questions.andThen(questions).andThen(prices -> prices.reprice("Dracula", 1)));
    assertThat(Prices.asked).containsExactly("Emma", "Ivanhoe", "Dracula", "titles");
    restart();
    inApplication(questions);
    assertThat(Prices.asked).containsExactly("Dracula");
  }
}
