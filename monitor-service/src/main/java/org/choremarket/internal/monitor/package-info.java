/** The monitor: judges each round from the posted prices, and keeps every run's history. */
package org.choremarket.internal.monitor;
