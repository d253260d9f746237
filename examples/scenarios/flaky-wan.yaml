# A wide-area network: a long tail of delays, losses that come in bursts, and some duplicates.
deadline: 100ms
delay: lognormal:40ms:1.2
loss: 10%
burst: 3
duplicate: 2%
