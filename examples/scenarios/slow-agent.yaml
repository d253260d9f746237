# The first agent's bids take up to three rounds to arrive. Everyone else is on time.
delay: uniform:1ms..10ms
links:
  - agents: 0
    direction: bids
    delay: uniform:100ms..350ms
