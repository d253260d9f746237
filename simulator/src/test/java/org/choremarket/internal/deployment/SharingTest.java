package org.choremarket.internal.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.choremarket.internal.SharedBroker;
import org.choremarket.internal.agent.Agents;
import org.choremarket.internal.cluster.Resources;
import org.choremarket.internal.cluster.Services;
import org.choremarket.internal.kafka.Service;
import org.choremarket.internal.manager.Managers;
import org.choremarket.internal.protocol.Role;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SharingTest {
  @TempDir Path folder;

  @Test
  void instancesSplitTheAgentsAndManagersBetweenThem() throws IOException {
    try (Stack stack = new Stack(SharedBroker.cluster());
        Resources instances = new Resources()) {
      stack.startMonitor();
      List<Set<String>> agents =
          List.of(
              start(stack, instances, Services.AGENT, Agents::handlers),
              start(stack, instances, Services.AGENT, Agents::handlers));
      List<Set<String>> managers =
          List.of(
              start(stack, instances, Services.MANAGER, Managers::handlers),
              start(stack, instances, Services.MANAGER, Managers::handlers));
      stack.awaitInstances(Services.AGENT, 2);
      stack.awaitInstances(Services.MANAGER, 2);

      Trial.complete(stack.cluster(), folder, "--managers 3");

      assertThat(agents)
          .containsExactlyInAnyOrder(Set.of("agent-0", "agent-2"), Set.of("agent-1", "agent-3"));
      assertThat(managers)
          .containsExactlyInAnyOrder(
              Set.of("manager-0", "tally-0", "manager-2", "tally-2"),
              Set.of("manager-1", "tally-1"));
    }
  }

  /** Starts an instance, and gives the senders whose events it will have sent. */
  private static Set<String> start(Stack stack, Resources instances, String service, Role role) {
    Set<String> senders = ConcurrentHashMap.newKeySet();
    Role watched =
        (start, share, out) ->
            role.handlers(start, share, out.andThen(event -> senders.add(event.sender())));
    instances.add(new Service(stack.cluster(), stack.topics(), service, watched, null));
    return senders;
  }
}
