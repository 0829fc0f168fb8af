// The entry of the bundle that runs inside QuickJS between the probe and the user's code.
import "./host";
import "./inputs";
