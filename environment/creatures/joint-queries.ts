/** Apart from the settings, since every run looks for these and few need a schema. */
export const JOINT_QUERIES = ['Hinge', 'Twist'];
