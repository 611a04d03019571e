package dev.heapstone.benchmarks;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Members, topics and posts: much text, sets, and cycles that join nearly all of the graph. */
final class Forum implements Model {
  enum Role {
    READER,
    WRITER,
    MODERATOR
  }

  record Rating(Member by, int stars) {}

  static final class Member {
    final UUID id;
    final String name;
    final LocalDate joined;
    final Role role;
    final BigDecimal donated;
    final Set<Member> follows = new HashSet<>();
    final List<Post> posts = new ArrayList<>();
    int visits;

    Member(Dice dice) {
      id = dice.uuid();
      name = dice.words(2);
      joined = dice.date();
      role = dice.pick(List.of(Role.values()));
      donated = dice.amount();
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Member member && id.equals(member.id);
    }

    @Override
    public int hashCode() {
      return id.hashCode();
    }
  }

  static final class Topic {
    final String title;
    final List<Post> posts = new ArrayList<>();

    Topic(String title) {
      this.title = title;
    }
  }

  static final class Post {
    final Topic topic;
    final Member author;
    final Instant written;
    final String text;
    final @Nullable Post replyTo;
    final List<Rating> ratings = new ArrayList<>();

    Post(Topic topic, List<Member> members, Dice dice) {
      this.topic = topic;
      author = dice.pick(members);
      written = dice.instant();
      text = dice.words(3 + dice.below(25));
      replyTo = topic.posts.isEmpty() ? null : dice.pick(topic.posts);
      for (int left = dice.below(3); left > 0; left--) {
        ratings.add(new Rating(dice.pick(members), dice.below(5)));
      }
    }
  }

  private final List<Member> members = new ArrayList<>();
  private final Map<Integer, Topic> topics = new LinkedHashMap<>();

  Forum(int objects, Dice dice) {
    for (int i = 0; i < objects * 0.03; i++) {
      members.add(new Member(dice));
    }
    for (Member member : members) {
      for (int left = dice.below(10); left > 0; left--) {
        member.follows.add(dice.pick(members));
      }
    }
    for (int i = 0; i < objects / 50; i++) {
      Topic topic = new Topic(dice.words(5));
      topics.put(i, topic);
      for (int left = 1 + dice.below(28); left > 0; left--) {
        Post post = new Post(topic, members, dice);
        topic.posts.add(post);
        post.author.posts.add(post);
      }
    }
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // identity is part of what is checked
  public void addTo(Checksum sum) {
    sum.count(3);
    for (Member member : members) {
      sum.count(3).add(member.id).add(member.name).add(member.joined).add(member.role);
      sum.add(member.donated).add(member.visits).add(member.follows);
      sum.add(member.follows.containsAll(List.copyOf(member.follows)));
      for (Post post : member.posts) {
        sum.add(post.written).add(post.author == member);
      }
    }
    for (Map.Entry<Integer, Topic> entry : topics.entrySet()) {
      Topic topic = entry.getValue();
      sum.count(2).add(entry.getKey()).add(topic.title);
      for (Post post : topic.posts) {
        sum.count(2).add(post.topic == topic).add(post.author.id).add(post.written).add(post.text);
        sum.add(post.replyTo == null ? null : post.replyTo.written);
        for (Rating rating : post.ratings) {
          sum.count(1).add(rating.by().id).add(rating.stars());
        }
      }
    }
  }

  @Override
  public Object changeOne() {
    members.get(0).visits++;
    return members.get(0);
  }
}
