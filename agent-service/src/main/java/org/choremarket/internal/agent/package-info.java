/** The agents, who answer prices with bids. */
package org.choremarket.internal.agent;
