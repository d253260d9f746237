package org.choremarket.internal.folder;

import org.choremarket.internal.events.RoundJudged;

/**
 * One whole round, with a scaled value for each chore.
 *
 * @param stepsBefore the η that led to these prices; zeros in round 0
 */
public record Round(
    RoundJudged verdict, double[] prices, double[] excessSupply, double[] stepsBefore) {}
